"""Keeps other sites out, and caps a request's size while it streams in."""

import asyncio
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pvaim.web.failures import RefusalError, failure_of

MAX_UPLOAD_BYTES = 200_000_000
MAX_JSON_BYTES = 20_000_000  # parsed, it takes many times its size
STALLED_S = 60  # an upload that sends nothing for this long gives up its place in the queue

# Any port, so that a forwarded one works. Another name for this machine may be DNS rebinding.
_LOOPBACK = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?")
_HEADERS = {
    # Plotly styles its charts inline, and saves pictures through data and blob addresses.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        headers = Headers(scope=scope)
        if refusal := _stranger(headers, scope["method"]):
            await failure_of(refusal).response()(scope, receive, send_with_headers)
        else:
            await self._app(scope, _capped(receive, headers), send_with_headers)


def media_type(headers: Headers) -> str:
    return headers.get("content-type", "").partition(";")[0].strip().lower()


def _stranger(headers: Headers, method: str) -> RefusalError | None:
    host = headers.get("host", "").lower()
    if not _LOOPBACK.fullmatch(host):
        cause = "pvaim answers only under this machine's own address"
        return RefusalError("forbidden", cause, "Use 127.0.0.1 or localhost.")
    own = f"http://{host}"
    sent_by_other = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    if headers.get("origin", own).lower() != own or (sent_by_other and method != "GET"):
        return RefusalError("forbidden", "Another site sent this request", "Use pvaim's own page.")
    return None


def _capped(receive: Receive, headers: Headers) -> Receive:
    """Refuses a stated length before the first byte, and any other at the byte past the limit."""
    is_json = media_type(headers) == "application/json"
    limit = MAX_JSON_BYTES if is_json else MAX_UPLOAD_BYTES
    stated, seen, complete = headers.get("content-length", ""), 0, False

    def check(size: int) -> None:
        if size > limit:
            raise RefusalError(
                "too-large",
                f"The {'JSON' if is_json else 'upload'} is past the limit of {limit / 1e6:g} MB",
                "Upload long series as files." if is_json else "Zip it, or use the command line.",
            )

    async def counting() -> Message:
        nonlocal seen, complete
        check(int(stated) if stated.isdecimal() else 0)
        try:
            message = await asyncio.wait_for(receive(), None if complete else STALLED_S)
        except TimeoutError:
            raise RefusalError("malformed", "The upload stalled", "Send it again.") from None
        complete = not message.get("more_body")
        seen += len(message.get("body", b""))
        check(seen)
        return message

    return counting
