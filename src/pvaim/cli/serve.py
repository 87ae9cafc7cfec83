"""`pvaim serve`: the page, on loopback."""

import errno
import os
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from typing import Annotated

import typer

from pvaim.core.errors import InputError

HOST = "127.0.0.1"
DEFAULT_PORT = 8000

Port = Annotated[
    int | None,
    typer.Option(
        min=0,
        max=65_535,
        metavar="N",
        help=f"The port; 0 takes any. Default: {DEFAULT_PORT} if it is free.",
    ),
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the address.")]


def serve(port: Port = None, no_browser: NoBrowser = False) -> None:
    """Serve a page for every study, and the same as JSON routes, to this machine only."""
    with _listen(port) as listener, suppress(KeyboardInterrupt):
        from pvaim.web.app import Server

        address = f"http://{HOST}:{listener.getsockname()[1]}"

        def ready() -> None:
            print(f"Open {address} in your browser. Ctrl+C stops pvaim.", flush=True)
            if not no_browser and _at_a_desktop():
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

        Server(ready).run([listener])


def _at_a_desktop() -> bool:
    """Elsewhere, Python would start a text browser in the terminal."""
    windows = sys.platform in ("darwin", "win32") or {"DISPLAY", "WAYLAND_DISPLAY"} & set(
        os.environ
    )
    return sys.stdout.isatty() and bool(windows)


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = "is in use" if error.errno == errno.EADDRINUSE else "may not be opened"
        remedy = "Choose another with --port, or --port 0 for any free one."
        raise InputError(f"Port {port} {cause}", remedy, option="port") from error
