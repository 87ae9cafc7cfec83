"""The manual's commands run, and give results that fit the published schemas.

A block marked `sh` or `python` is run in a folder with a copy of examples/. One marked `file=NAME`
is written there first. A `text` block below a command holds lines that the command prints.
"""

import json
import re
import runpy
import shutil
from pathlib import Path

import jsonschema
import pytest
from interface import SCHEMAS
from shell import pvaim_command

from pvaim import catalog
from pvaim.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w*)(?: file=(\S+))?\n(.*?)^```")


@pytest.fixture
def checked_results(monkeypatch):
    def run(study, options):
        result = catalog.run(study, options)
        schema = json.loads((SCHEMAS / f"{study}.json").read_text(encoding="utf-8"))
        jsonschema.validate(result.to_dict(), schema)
        return result

    monkeypatch.setattr(main, "run", run)


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_run_and_print_what_the_page_shows(page, tmp_path, monkeypatch, checked_results):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed, names = "", {}
    for kind, file, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif kind == "python":
            Path("block.py").write_text(text, encoding="utf-8")
            names = runpy.run_path(str(tmp_path / "block.py"), names, "__main__")
        elif kind == "sh":
            for line in re.findall(r"(?m)^pvaim (.*?)(?:\s+#.*)?$", text.replace("\\\n", " ")):
                done = pvaim_command(line)
                assert done.status == 0, (line, done.err)
                printed = words(done.out)
        elif kind == "text":
            for line in text.splitlines():
                assert words(line) in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            slugs = [re.sub(r"[^\w\- ]", "", one).lower().replace(" ", "-") for one in headings]
            assert anchor in slugs, (file, anchor)


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
