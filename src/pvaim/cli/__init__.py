"""The command line: collects a request and shows its result."""
