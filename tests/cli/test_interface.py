import json

import pytest
from interface import PINNED, SCHEMAS, schema_of, surface

from pvaim.catalog import STUDIES


def test_nothing_that_was_released_is_gone():
    assert set(PINNED.read_text().splitlines()) - surface() == set()


def test_all_that_is_public_is_pinned():
    assert surface() - set(PINNED.read_text().splitlines()) == set(), "run make interface"


@pytest.mark.parametrize("study", STUDIES)
def test_published_schema_is_the_results(study):
    published = json.loads((SCHEMAS / f"{study}.json").read_text(encoding="utf-8"))
    assert published == schema_of(study), "run make interface"
