import socket
import threading

import httpx
import pytest
from replay import weather_services

from pvaim import catalog
from pvaim.core import progress
from pvaim.inputs.weather import download
from pvaim.web.app import Server


@pytest.fixture(scope="session")
def server():
    """The address of a real server on a free port, in this process."""
    ready = threading.Event()
    running = Server(ready.set)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=running.run, args=([listener],), daemon=True)
        thread.start()
        assert ready.wait(60)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        running.should_exit = True
        thread.join()


@pytest.fixture
def client(server):
    with httpx.Client(base_url=server, timeout=120, trust_env=False) as client:
        yield client


@pytest.fixture(autouse=True)
def services(monkeypatch):
    """Coordinates lead to a stand-in for the weather services, which at first fails."""
    monkeypatch.setattr(download, "WAITS_S", (0, 0))
    with weather_services(monkeypatch) as stand_in:
        yield stand_in


class Gate:
    """Holds every study before it starts, reporting progress, until it is opened."""

    def __init__(self):
        self.opened = threading.Event()
        self.entered = threading.Semaphore(0)
        self.cancelled = threading.Event()

    def wait(self):
        self.entered.release()
        try:
            while not self.opened.wait(0.01):
                progress.report("Held back", 0.25)
        except Exception:
            self.cancelled.set()
            raise


@pytest.fixture
def gate(monkeypatch):
    gate, run = Gate(), catalog.run
    monkeypatch.setattr(catalog, "run", lambda *asked: gate.wait() or run(*asked))
    yield gate
    gate.opened.set()
