"""The errors that a user can cause or meet. Each reads as one message."""

from typing import Any


class PvaimError(Exception):
    """An expected failure, told as file, row, cause and remedy."""

    exit_status = 1

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        *,
        file: str | None = None,
        row: int | None = None,
        option: str | None = None,
    ) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.row = row
        self.option = option  # the request's field at fault, so that a form can point at it

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"row {self.row}" if self.row else None]))
        cause = self.cause.rstrip(".")
        return f"{place}{': ' if place else ''}{cause}. {self.remedy}".rstrip()


class InputError(PvaimError, ValueError):
    """A file or an option cannot be used as given."""

    exit_status = 2


class ServiceError(PvaimError, RuntimeError):
    """An outside service failed or could not be reached."""

    exit_status = 3


def flag(option: str) -> str:
    """The command line's spelling of a request's field."""
    return "--" + option.replace("_", "-")


def quoted(value: Any, width: int = 40) -> str:
    """A user's text, made short and printable for a message."""
    text = str(value)
    return repr(text if len(text) <= width else text[: width - 1] + "…")
