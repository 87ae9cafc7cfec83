import os
import signal
import socket
from pathlib import Path

import pytest


def pytest_configure():
    """A run in the background ignores Ctrl-C, and so would the commands that tests send it to."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of public test files."""
    folder = os.environ.get("PVAIM_TEST_DATA")
    if not folder:
        pytest.skip("PVAIM_TEST_DATA does not name the folder of public test files")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file and give its path."""

    def write(content, name="file.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch, tmp_path):
    """No test looks up another host, or touches the user's cache or proxy."""
    look_up = socket.getaddrinfo

    def guarded(host, *args, **kwargs):
        assert host in (None, "", "localhost", "127.0.0.1", "::1"), f"a test reached for {host}"
        return look_up(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setenv("PVAIM_CACHE_DIR", str(tmp_path / "cache"))
    for name in ("http_proxy", "https_proxy", "all_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
