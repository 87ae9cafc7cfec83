"""Whatever goes wrong with a request, as one status and one JSON object."""

import json
import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from starlette.responses import Response

from pvaim.core.errors import InputError, PvaimError, ServiceError

STATUS = {
    "malformed": 400,
    "forbidden": 403,
    "not-found": 404,
    "wrong-method": 405,
    "cancelled": 409,
    "too-large": 413,
    "wrong-type": 415,
    "bad-input": 422,
    "fault": 500,
    "service-failed": 502,
    "busy": 503,
}
_RETRY_AFTER_S = 2


class RefusalError(PvaimError):
    """A request that the server itself turns down. `code` is a key of STATUS."""

    def __init__(self, code: str, cause: str, remedy: str = "") -> None:
        super().__init__(cause, remedy)
        self.code = code


@dataclass(frozen=True)
class Failure:
    """Programs test the code, people read the message."""

    code: str
    message: str
    option: str | None = None
    file: str | None = None
    row: int | None = None

    @property
    def status(self) -> int:
        return STATUS[self.code]

    def response(self) -> Response:
        response = json_response(asdict(self), self.status)
        if self.code == "busy":
            response.headers["Retry-After"] = str(_RETRY_AFTER_S)
        return response


def failure_of(error: BaseException, field_of: Mapping[str, str] | None = None) -> Failure:
    """`field_of` gives the field that each file came in, for an error that names only the file."""
    if isinstance(error, RefusalError):
        return Failure(error.code, str(error))
    if isinstance(error, InputError | ServiceError):
        code = "bad-input" if isinstance(error, InputError) else "service-failed"
        option = error.option or (field_of or {}).get(error.file or "")
        return Failure(code, str(error), option, error.file, error.row and int(error.row))
    if isinstance(error, PvaimError):
        return Failure("fault", str(error))
    if isinstance(error, MemoryError):
        return Failure("too-large", "There is not enough memory for this. Use a shorter record.")
    logging.getLogger("pvaim").error("A request met a fault in pvaim.", exc_info=error)
    return Failure(
        "fault", "This is a fault in pvaim. Please report it, with what `pvaim serve` printed."
    )


def json_response(content: Any, status: int = 200) -> Response:
    """In ASCII, so that even half a surrogate pair can be quoted back."""
    return Response(json.dumps(content, allow_nan=False), status, media_type="application/json")
