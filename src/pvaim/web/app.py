"""Puts the routes, the guard and the queue together, and serves them on a socket."""

import socket
from collections.abc import Callable

import uvicorn
from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from pvaim.core.errors import PvaimError
from pvaim.web import api, openapi
from pvaim.web.failures import STATUS, Failure, failure_of, json_response
from pvaim.web.guard import Guard
from pvaim.web.page import routes
from pvaim.web.page.views import refusal_page
from pvaim.web.runs import Queue

_LAST_REPLIES_S = 3  # how long a stop waits for requests that are under way


def create_app() -> FastAPI:
    # FastAPI's own documentation pages load their scripts from other sites.
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    app.state.queue = Queue()
    app.state.runs = {}
    # This imports every study now: threads that import the same modules at once can deadlock.
    described = openapi.document()
    app.add_api_route("/openapi.json", lambda: json_response(described))
    app.include_router(api.router)
    app.include_router(routes.router)
    for kind in (PvaimError, HTTPException, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(Guard)
    return app


class Server(uvicorn.Server):
    """Says when it is ready, and cancels the studies when it stops."""

    def __init__(self, on_ready: Callable[[], None]) -> None:
        self.app, self._on_ready = create_app(), on_ready
        config = uvicorn.Config(
            self.app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_LAST_REPLIES_S,
        )
        super().__init__(config)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._on_ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.app.state.queue.close()
        await super().shutdown(sockets)


def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        codes = {status: code for code, status in STATUS.items()}
        failure = Failure(codes.get(error.status_code, "malformed"), error.detail)
    elif isinstance(error, ClientDisconnect):
        failure = Failure("cancelled", "The upload was broken off.")
    else:
        failure = failure_of(error)
    return failure.response() if request.url.path.startswith("/api/") else refusal_page(failure)
