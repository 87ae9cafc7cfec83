"""One function per command: each takes a checked request and returns a result."""
