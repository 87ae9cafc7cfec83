"""Joins the sheets of a workbook into one table: other months below, other series beside."""

from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

Row = list[Any]
_LEAST_SHARE = 0.05  # of the rows; a shorter sheet would add little but blank cells


@dataclass(frozen=True, eq=False)
class Page:
    """A sheet that holds a table."""

    name: str
    title: list[Row]
    header: Row
    body: list[Row]
    is_wide: bool  # its headings are times or dates


def joined(largest: Page, pages: list[Page]) -> list[Row]:
    """`largest` is one of `pages`. Those that fit it neither below nor beside are left out."""
    keys = _key_columns(largest)
    whole = _with_alike(largest, [page for page in pages if page.header == largest.header], keys)
    others = [page for page in pages if page.header != largest.header and not page.is_wide]
    if others and keys and not largest.is_wide:
        whole = _beside(whole, others, keys)
    return [*whole.title, whole.header, *whole.body]


def _key_columns(page: Page) -> int:
    """How many columns tell a row's time: a stamp, or a date and a time. 0 if they do not."""
    for keys in range(1, min(3, len(page.header))):
        if len({tuple(row[:keys]) for row in page.body}) >= len(page.body) / 2:
            return keys
    return 0


def _with_alike(largest: Page, alike: list[Page], keys: int) -> Page:
    """Under one header, sheets of the same times are series, and sheets of other times months."""
    times = _times(largest, keys)
    twins = [page for page in alike if keys and _times(page, keys) == times]
    if twins[1:]:
        return _beside(replace(largest, header=largest.header[:keys], body=times), twins, keys)
    firsts = {tuple(page.body[0][: min(2, len(page.header) - 1)]) for page in alike}
    if len(firsts) < len(alike):
        return largest
    return replace(largest, body=list(chain.from_iterable(page.body for page in alike)))


def _beside(whole: Page, pages: list[Page], keys: int) -> Page:
    """Takes the pages whose times are an unbroken run of the whole's: daily sums are none."""
    header, body, times = list(whole.header), list(map(list, whole.body)), _times(whole, keys)
    for page in pages:
        own = _times(page, keys)
        if len(own) < _LEAST_SHARE * len(times) or own[0] not in times:
            continue
        first = times.index(own[0])
        if times[first : first + len(own)] == own:
            header += [f"{page.name} {cell}" for cell in page.header[keys:]]
            blank = [""] * (len(page.header) - keys)
            for index, row in enumerate(body, -first):
                row += page.body[index][keys:] if 0 <= index < len(own) else blank
    return replace(whole, header=header, body=body)


def _times(page: Page, keys: int) -> list[Row]:
    return [row[:keys] for row in page.body]
