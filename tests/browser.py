"""Pages in a real browser: Chromium from PVAIM_CHROMIUM or PATH, driven by Playwright.

with chromium() as browser, visit(browser, path_or_url, width=PHONE) as seen:
    seen.page.click("text=Example")
    assert seen.faults == []
"""

import os
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Page, sync_playwright

PHONE, DESKTOP = 375, 1200  # widths in px
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
)
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


@dataclass
class Visit:
    page: Page
    errors: list[str] = field(default_factory=list)  # on the console, or uncaught
    outside: list[str] = field(default_factory=list)  # asked for, and never sent

    @property
    def faults(self):
        return self.errors + self.outside

    def overflow(self):
        """How many px the page can be scrolled sideways."""
        root = "document.documentElement"
        return self.page.evaluate(f"() => {root}.scrollWidth - {root}.clientWidth")


@contextmanager
def chromium():
    """The browser. Keep it no longer than a module: Playwright holds the thread's event loop."""
    named = os.environ.get("PVAIM_CHROMIUM")
    path = next(filter(None, map(shutil.which, [named] if named else _NAMES)), None)
    if path is None:
        reason = "No Chromium found: install it, or name it in PVAIM_CHROMIUM"
        (pytest.fail if named or os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=list(_FLAGS))
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def visit(browser, address, width=DESKTOP, **context_options):
    """Open a URL or a file's path in a new context, and record what goes wrong there."""
    context = browser.new_context(viewport={"width": width, "height": 900}, **context_options)
    seen = Visit(context.new_page())

    def on_console(message):
        if message.type == "error":
            seen.errors.append(message.text)

    def refuse(route):
        seen.outside.append(route.request.url)
        route.abort()

    context.on("console", on_console)
    context.on("weberror", lambda fault: seen.errors.append(str(fault.error)))
    context.route(_is_outside, refuse)
    try:
        seen.page.goto(address.as_uri() if isinstance(address, Path) else address)
        yield seen
    finally:
        context.close()


def _is_outside(url):
    parts = urlsplit(url)
    return parts.scheme not in ("file", "data", "blob", "about") and parts.hostname not in _LOOPBACK
