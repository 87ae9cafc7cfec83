"""A fleet's progress, in SQLite beside its results, so that no interruption loses finished work."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from pvaim.core.errors import InputError
from pvaim.studies.fleet.sites import SiteRow

FORMAT = 1  # `results(fingerprint, result)`: each result is a JSON object, by its inputs' digest
_APPLICATION = 0x70766169
Outcome = dict[str, Any]


@dataclass(frozen=True)
class Todo:
    fingerprint: str
    sky_key: str
    cells: dict[str, Any]


@dataclass(frozen=True)
class Journal:
    """Only successes last; the rows and failures of a run are in temporary tables on disk."""

    db: sqlite3.Connection

    def first_line_of(self, name: str) -> int | None:
        return self.db.execute("SELECT min(line) FROM sites WHERE id = ?", [name]).fetchone()[0]

    def enter(
        self, row: SiteRow, fingerprint: str | None, sky_key: str | None, error: str | None
    ) -> None:
        values = row.line, row.id, fingerprint, sky_key, json.dumps(row.cells), error
        self.db.execute("INSERT INTO sites VALUES (?, ?, ?, ?, ?, ?)", values)

    def plan(self) -> int:
        """Note what is still to do, sites with the same sky side by side. Gives their number."""
        self.db.execute(
            "CREATE TEMP TABLE todo AS SELECT fingerprint, sky_key, cells FROM sites"
            " WHERE error IS NULL AND fingerprint NOT IN (SELECT fingerprint FROM results)"
            " GROUP BY fingerprint ORDER BY sky_key, min(line)"
        )
        self.db.commit()
        return self.db.execute("SELECT count(*) FROM todo").fetchone()[0]

    def todo(self) -> Iterator[Todo]:
        for fingerprint, sky_key, cells in self.db.execute("SELECT * FROM todo ORDER BY rowid"):
            yield Todo(fingerprint, sky_key, json.loads(cells))

    def save(self, outcomes: Iterable[tuple[str, Outcome | str]]) -> None:
        """A text is the message of an error."""
        for fingerprint, outcome in outcomes:
            table, text = (
                ("failures", outcome)
                if isinstance(outcome, str)
                else ("results", json.dumps(outcome))
            )
            self.db.execute(f"INSERT OR REPLACE INTO {table} VALUES (?, ?)", [fingerprint, text])
        self.db.commit()

    def rows(self) -> Iterator[tuple[int, str, Outcome | str]]:
        """Every row of the table, in its order: line, id, and result or error."""
        query = (
            "SELECT line, id, coalesce(sites.error, failures.error), result FROM sites"
            " LEFT JOIN results USING (fingerprint) LEFT JOIN failures USING (fingerprint)"
            " ORDER BY line"
        )
        for line, name, error, result in self.db.execute(query):
            yield line, name, error or json.loads(result)


@contextmanager
def open_journal(out: str) -> Iterator[Journal]:
    path = out + ".progress"
    try:
        with closing(sqlite3.connect(path, timeout=1)) as db:
            _prepare(db, path)
            yield Journal(db)
    except sqlite3.Error as error:
        if "locked" in str(error):
            raise InputError(
                "is in use by another run", "Let that one end first.", file=path
            ) from error
        remedy = "If it is damaged, delete it; every site is then computed again."
        raise InputError(f"cannot be used ({error})", remedy, file=path) from error


def _prepare(db: sqlite3.Connection, path: str) -> None:
    db.execute("PRAGMA locking_mode = EXCLUSIVE")
    db.execute("BEGIN EXCLUSIVE")
    application, version = (
        db.execute(f"PRAGMA {n}").fetchone()[0] for n in ("application_id", "user_version")
    )
    if (
        db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]
        and application != _APPLICATION
    ):
        raise InputError("is not pvaim's", "Move it, or choose another --out.", file=path)
    if version > FORMAT:
        raise InputError(
            "was written by a newer pvaim", "Upgrade, or choose another --out.", file=path
        )
    for statement in (
        f"PRAGMA application_id = {_APPLICATION}",
        f"PRAGMA user_version = {FORMAT}",
        "CREATE TABLE IF NOT EXISTS results (fingerprint TEXT PRIMARY KEY, result TEXT)",
        "CREATE TEMP TABLE failures (fingerprint TEXT PRIMARY KEY, error TEXT)",
        "CREATE TEMP TABLE sites "
        "(line INTEGER PRIMARY KEY, id, fingerprint, sky_key, cells, error)",
        "CREATE INDEX temp.ids ON sites (id)",
    ):
        db.execute(statement)
    db.commit()
