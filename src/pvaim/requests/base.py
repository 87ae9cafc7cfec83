"""How an option is declared, and how a bad one is told."""

import difflib
import os
import re
import zoneinfo
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from pvaim.core.errors import InputError, flag, quoted


@dataclass(frozen=True)
class Option:
    """What the command line and the page need to know of a field, beside its type."""

    help: str
    group: str
    metavar: str = ""
    repeated: bool = False
    positional: bool = False
    reads_file: bool = False  # its text may name a file to read
    writes_file: bool = False

    def label(self, name: str) -> str:
        return self.metavar if self.positional else flag(name)

    @property
    def wanted(self) -> str:
        """The help, to follow a verb."""
        return self.help[0].lower() + self.help[1:]


def choices(annotation: Any) -> list[str]:
    """The words that a field takes, if it takes only those."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for part in get_args(annotation) for word in choices(part)]


def _data(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        # A path is always a file, even one called `example` or `household`.
        text = os.fspath(value)
        return text if re.search(r"[./\\]", text) else f".{os.sep}{text}"
    if isinstance(value, bool | bytes):
        raise ValueError(f"{quoted(value)} is neither a file's name nor data")
    return value


def _path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ValueError(f"{quoted(value)} is not a file's name")
    return os.fspath(value)


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in zoneinfo.available_timezones()}


def _zone(value: Any) -> str:
    """An IANA name in any letter case, or an offset such as UTC+2 or -07:00."""
    text = str(getattr(value, "key", value)).strip()
    if offset := re.fullmatch(r"(?:utc|gmt)?([+-])(\d\d?)(?::?([0-5]\d))?", text.lower()):
        sign, hours, minutes = offset[1], int(offset[2]), int(offset[3] or 0)
        if hours <= (14 if sign == "+" else 12):
            whole = f"Etc/GMT{-int(sign + '1') * hours:+d}"  # these names have the sign reversed
            return f"UTC{sign}{hours:02}:{minutes:02}" if minutes else whole
    if name := _zone_names().get(text.lower().replace(" ", "_")):
        return name
    cities = {name.rpartition("/")[2]: zone for name, zone in _zone_names().items()}
    close = difflib.get_close_matches(text.lower().rpartition("/")[2], cities, 1)
    example = cities[close[0]] if close else "Europe/Berlin"
    raise ValueError(f"{quoted(text)} is not a time zone. Give a name such as {example}, or UTC+1")


Data = Annotated[Any, BeforeValidator(_data)]  # a file's name, a keyword, numbers or pandas
FileName = Annotated[str, BeforeValidator(_path)]
Zone = Annotated[str, BeforeValidator(_zone)]
Positive = Annotated[float, Field(gt=0, le=1e9)]
NotNegative = Annotated[float, Field(ge=0, le=1e9)]
Lower = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)


class Request(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def of(cls, **options: Any) -> Self:
        """The checked request. An option that is None or an empty list counts as not given."""
        given = {
            name: value
            for name, value in options.items()
            if value is not None and not (isinstance(value, list | tuple) and not value)
        }
        try:
            return cls(**given)
        except ValidationError as error:
            # A misspelt option comes first, as it may be why another is missing.
            first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
            raise cls._told(first) from None

    @classmethod
    def options(cls) -> dict[str, Option]:
        return {
            name: next(part for part in field.metadata if isinstance(part, Option))
            for name, field in cls.model_fields.items()
        }

    def given(self, *names: str) -> list[str]:
        """Those of `names` that the user gave."""
        return [n for n in names if n in self.model_fields_set and getattr(self, n) is not False]

    def files_read(self) -> Iterator[tuple[str, str]]:
        """Each option that may name a file to read, with that name."""
        for name, about in self.options().items():
            value = getattr(self, name)
            for part in value if isinstance(value, tuple | list) and about.repeated else [value]:
                file = part if about.reads_file else getattr(part, "horizon", None)
                if isinstance(file, str):
                    yield name, file

    def explain_missing_file(self, error: InputError) -> None:
        """A name without an ending may be a misspelt word, a town, or a price with its unit."""
        for name, file in self.files_read():
            about = self.options()[name]
            if (
                file == error.file
                and about.reads_file
                and not about.positional
                and not re.search(r"\.[^\W\d]|[/\\]", file)
            ):
                error.remedy = f"{flag(name)} takes {about.wanted}"

    def needs(self, needed: str, by: tuple[str, ...]) -> None:
        if not self.given(needed) and (given := self.given(*by)):
            raise InputError(
                f"{flag(given[0])} has no meaning without {flag(needed)}",
                f"Give {flag(needed)} too, or leave it out.",
                option=given[0],
            )

    def excludes(self, name: str, others: tuple[str, ...], because: str) -> None:
        if self.given(name) and (given := self.given(*others)):
            raise InputError(
                f"{flag(name)} and {flag(given[0])} {because}", "Leave one out.", option=given[0]
            )

    @classmethod
    def _told(cls, fault: ErrorDetails) -> InputError:
        raised = fault.get("ctx", {}).get("error")
        if isinstance(raised, InputError):
            return raised
        name = str(fault["loc"][0]) if fault["loc"] else ""
        if fault["type"] == "extra_forbidden":
            close = difflib.get_close_matches(name, cls.model_fields, 1)
            close = close or [known for known in cls.model_fields if name.startswith(known)]
            remedy = f"Did you mean {close[0]}?" if close else "See --help for the options."
            return InputError(f"There is no option {quoted(name)}", remedy, option=name)
        about = cls.options().get(name)
        if about and fault["type"] == "missing":
            form = "" if about.positional else f" {about.metavar}"
            cause = f"{about.label(name)}{form} is missing"
            return InputError(cause, f"Give {about.wanted}", option=name)
        cause, _, remedy = str(raised or _refusal(fault, about)).partition(". ")
        where = f"{about.label(name)}: " if about else ""
        return InputError(where + cause, remedy and remedy + ".", option=name or None)


def _refusal(fault: ErrorDetails, about: Option | None) -> str:
    """Cause and remedy for a value that pydantic's own checks refuse."""
    value = quoted(fault["input"]).replace(". ", ".\u00a0")  # the first stop ends the cause
    if fault["type"] == "float_parsing":
        return f"{value} is not a number. Write it like 4500 or 6.5, without a unit or a comma"
    if fault["type"] in ("int_parsing", "int_from_float"):
        return f"{value} is not a whole number. Write it in digits alone"
    remedy = re.sub(r"^Input", "It", fault["msg"]).split(", unable")[0]
    if about and about.metavar in ("SHARE", "RATIO") and fault["type"] == "less_than_equal":
        remedy += ": write 85 % as 0.85"
    return f"{value} cannot be used. {remedy}"
