"""Writes a schedule's moves as yearly all-day events (RFC 5545)."""

import uuid
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

from pvaim.core.output import whole_file
from pvaim.present import words
from pvaim.studies.schedule.results import Period, Schedule

_LINE_OCTETS = 75


def write_ics(result: Schedule, path: str) -> None:
    with whole_file(path) as draft:
        draft.write_bytes(calendar_of(result, datetime.now(UTC)))


def calendar_of(result: Schedule, now: datetime) -> bytes:
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//pvaim//schedule 1//EN"]
    for period in result.periods:
        lines += _event(result, period, now)
    return b"".join(map(_folded, [*lines, "END:VCALENDAR"]))


def _event(result: Schedule, period: Period, now: datetime) -> Iterator[str]:
    day = date.fromisoformat(f"{now.year}-{period.start}")
    facing = words.facing(period.tilt, period.azimuth)
    # The same move has the same UID, so a file that is imported twice adds nothing.
    identity = f"pvaim {result.site.latitude} {result.site.longitude} {period.start} {facing}"
    yield "BEGIN:VEVENT"
    yield f"UID:{uuid.uuid5(uuid.NAMESPACE_OID, identity)}"
    yield f"DTSTAMP:{now:%Y%m%dT%H%M%SZ}"
    yield f"DTSTART;VALUE=DATE:{day:%Y%m%d}"
    yield f"DTEND;VALUE=DATE:{day + timedelta(days=1):%Y%m%d}"
    yield "RRULE:FREQ=YEARLY"
    yield "SUMMARY:" + _escaped(f"Set the solar panels: {facing}")
    yield "DESCRIPTION:" + _escaped(
        f"For the next {period.days} day{'s' * (period.days != 1)}. Tilt is measured from the "
        "horizontal, azimuth clockwise from true north."
    )
    yield "TRANSP:TRANSPARENT"
    yield "END:VEVENT"


def _escaped(text: str) -> str:
    return text.translate({ord(mark): f"\\{mark}" for mark in "\\;,"})


def _folded(line: str) -> bytes:
    """A long line goes on after a space, and is never broken inside a character."""
    parts = [b""]
    for character in map(str.encode, line):
        if len(parts[-1]) + len(character) > _LINE_OCTETS:
            parts.append(b" ")
        parts[-1] += character
    return b"\r\n".join(parts) + b"\r\n"
