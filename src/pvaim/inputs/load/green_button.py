"""Reads Green Button XML (NAESB ESPI), the North American download of interval data."""

import io
import re
from collections import defaultdict
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from pvaim.core import progress
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.spans import Spans, commonest
from pvaim.inputs.load.meter import LoadOptions, Record
from pvaim.inputs.load.registers import between_readings
from pvaim.inputs.load.words import KW_PER, KWH_PER
from pvaim.inputs.source import Source

# ESPI's codes for uom, flowDirection and accumulationBehaviour.
_UNITS = {"72": "wh", "38": "w"}
_REVERSE = "19"
_COUNTERS = ("1", "3", "9")
_Reading = tuple[int, int, float]  # start, seconds, value


@dataclass
class _Feed:
    types: dict[str, dict[str, str]] = field(default_factory=dict)  # by their own link
    meters: dict[str, list[str]] = field(default_factory=dict)  # each one's related links
    # Readings by their block's link and by the reading type that came last before it.
    blocks: dict[tuple[str, str], list[_Reading]] = field(default_factory=lambda: defaultdict(list))

    def type_of(self, link: str, latest: str) -> dict[str, str]:
        for meter, related in self.meters.items():
            if link == meter or any(other.startswith(link + "/") for other in related if link):
                for other in related:
                    if other in self.types:
                        return self.types[other]
        return self.types.get(latest) or next(iter(self.types.values()), {})


def read_green_button(
    source: Source, options: LoadOptions, timezone: str | None, notes: Notes
) -> Record:
    feed = _parse(source) if b"IntervalReading" in source.data else _Feed()
    found: dict[bool, dict[str, list[Spans]]] = {False: defaultdict(list), True: defaultdict(list)}
    kinds = {key: feed.type_of(*key) for key in feed.blocks}
    # Beside energy, a power is the peak demand that is billed, and no mean.
    has_energy = any(kind.get("uom") == "72" for kind in kinds.values())
    for (link, latest), readings in feed.blocks.items():
        kind = kinds[link, latest]
        if has_energy and kind.get("uom") == "38":
            continue
        if spans := _spans(source.name, readings, kind, options, notes):
            point = re.search(r"UsagePoint/([^/]+)", link)
            found[kind.get("flowDirection") == _REVERSE][point[1] if point else ""].append(spans)
    points = [point for point in found[False] if options.column in (None, point)]
    if not found[False]:
        raise InputError(
            "is XML or a web page without Green Button readings of electricity used",
            "Download the usage as Green Button XML, or save it as CSV or xlsx.",
            file=source.name,
        )
    if len(points) != 1:
        raise InputError(
            f"holds the meters {', '.join(map(repr, found[False]))}",
            "Name one with --load-column.",
            file=source.name,
            option="load_column",
        )
    imports, exports = (_finest(found[reverse][points[0]]) for reverse in (False, True))
    return Record(source.name, "Green Button XML", imports, exports, timezone or "UTC")


def _parse(source: Source) -> _Feed:
    feed, latest = _Feed(), ""
    readings: list[_Reading] = []
    stream = io.BytesIO(re.sub(rb"^\s*(<\?xml.*?\?>)?", b"", source.data, count=1))  # now UTF-8
    try:
        for _, element in iterparse(stream):
            tag = element.tag = element.tag.rpartition("}")[2]
            if tag == "IntervalReading":
                readings.extend(_reading(element))
                element.clear()
                if len(readings) % 20_000 == 19_999:
                    progress.report("Reading", stream.tell() / len(source.data))
            elif tag == "entry":
                latest = _entry(element, feed, readings, latest)
                readings = []
                element.clear()
        _entry(element, feed, readings, latest)  # some utilities send no Atom entries
    except DefusedXmlException as error:
        raise InputError(
            "declares XML entities, which no meter file does",
            "Download it again.",
            file=source.name,
        ) from error
    except ParseError as error:
        raise InputError(
            "is damaged XML", "Download it again.", file=source.name, row=error.position[0]
        ) from error
    except (ValueError, OverflowError) as error:
        raise InputError(
            "has a reading whose time or value is no number", "Download it again.", file=source.name
        ) from error
    return feed


def _reading(element: Element) -> list[_Reading]:
    texts = {child.tag: (child.text or "").strip() for child in element.iter()}
    if not texts.get("value"):
        return []
    start, length = (int(float(texts.get(key) or 0)) for key in ("start", "duration"))
    start, value = start // 1000 if start > 10**11 else start, float(texts["value"])
    if not (0 < start < 8e9 and 0 <= length < 1e9 and abs(value) < 1e18):
        raise ValueError
    return [(start, length, value)]


def _entry(entry: Element, feed: _Feed, readings: list[_Reading], latest: str) -> str:
    links = [(link.get("rel"), link.get("href", "").rstrip("/")) for link in entry.findall("link")]
    own = next((href for rel in ("self", "up") for kind, href in links if kind == rel), "")
    for tag in ("ReadingType", "interval"):
        kind = entry.find(f".//{tag}")
        if kind is not None and (tag == "ReadingType" or kind.find("unitOfMeasure") is not None):
            latest = own or f"type {len(feed.types)}"
            feed.types[latest] = {child.tag: (child.text or "").strip() for child in kind}
            break
    if entry.find(".//MeterReading") is not None:
        feed.meters[own] = [href for rel, href in links if rel == "related"]
    if readings:
        feed.blocks[own.partition("/IntervalBlock")[0], latest].extend(readings)
    return latest


def _spans(
    name: str, readings: list[_Reading], kind: dict[str, str], options: LoadOptions, notes: Notes
) -> Spans | None:
    stated = _UNITS.get(kind.get("uom", "")) or kind.get("unitOfMeasure", "").lower()
    if ("uom" in kind or stated) and stated not in KWH_PER | KW_PER:
        return None  # gas, water or reactive energy
    if not (unit := options.unit or stated):
        notes.assume(f"{name} names no unit: its values are Wh, as is usual (--load-unit).")
    power = kind.get("powerOfTenMultiplier", "0")
    scale = 10.0 ** int(power) if re.fullmatch(r"-?\d", power) and not options.unit else 1.0
    table = np.array(readings[::-1])  # of a reading that is sent twice, the later counts
    start, rows = np.unique(table[:, 0].astype(np.int64), return_index=True)
    length, values = table[rows, 1].astype(np.int64), table[rows, 2] * scale
    if len(start) < 2:
        return None
    length = np.where(length > 0, length, commonest(np.diff(start)))
    length = np.minimum(length, np.diff(start, append=start[-1] + length[-1]))
    if unit in KW_PER:
        return Spans(start, length, values * KW_PER[unit])
    kwh = values * KWH_PER[unit or "wh"]
    if (
        kind.get("accumulationBehaviour") in _COUNTERS
        and kwh[0] < kwh[-1]
        and (np.diff(kwh) >= 0).all()
    ):
        return between_readings(name, start, kwh, notes)
    return Spans(start, length, kwh * 3600 / length)


def _finest(found: list[Spans]) -> list[Spans]:
    """A feed may hold the same time by quarter hour, by day and by bill: take each time once."""
    kept: list[Spans] = []
    for spans in sorted(found, key=lambda spans: spans.step_s):
        new = np.ones(len(spans.start), bool)
        for other in kept:
            new &= (spans.start >= other.end) | (spans.start + spans.length_s <= other.start[0])
        if new.any() and (not kept or spans.step_s <= 3600):
            kept.append(Spans(spans.start[new], spans.length_s[new], spans.values[new]))
    return kept
