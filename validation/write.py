"""Computes every comparison and writes docs/validation.md. Run: make validation"""

import importlib
from pathlib import Path

from _shared import data

TOPICS = ("models", "bills", "benda", "schedule", "offgrid", "rezaei", "building")
HEAD = """# Validation

Our figures beside those of pvlib, SAM and five papers. Where an input was chosen to fit a paper,
its section says so. `make validation` computes and writes this page, with `PVAIM_TEST_DATA` naming
the folder of public test files.
"""

if __name__ == "__main__":
    if not data():
        raise SystemExit("Set PVAIM_TEST_DATA: without the public files the page would lose rows.")
    sections = [importlib.import_module(topic).section().strip() + "\n" for topic in TOPICS]
    page = Path(__file__).parents[1] / "docs/validation.md"
    page.write_text("\n".join([HEAD, *sections]), encoding="utf-8")
