"""A study's form, made from its request: the fields, and what was typed in them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from pvaim.catalog import STUDIES
from pvaim.core.errors import flag
from pvaim.requests.base import choices
from pvaim.web.intake import ATTACHMENT, options_of
from pvaim.web.page.wording import CHOICES, EXAMPLES, FIELDS, Topic, page_of

Kind = Literal["text", "choice", "tick", "file", "faces"]
Typed = Mapping[str, Sequence[str]]

FACE_PARTS = ("tilt", "azimuth", "kwp")
CONSTANT = "load.constant"
_ALSO_TYPED = ("weather", "load", "buy", "sell", "files", "sites")  # of the options that read files


@dataclass(frozen=True)
class Field:
    key: str
    kind: Kind
    label: str
    hint: str
    default: str = ""
    choices: Mapping[str, str] | None = None
    several: bool = False

    @property
    def option(self) -> str:
        return self.key.partition(".")[0]

    @property
    def name(self) -> str:
        return self.key.removesuffix(".file")

    @property
    def id(self) -> str:
        return self.key.replace(".", "-")

    @property
    def ticked(self) -> str:
        return EXAMPLES.get(self.key, "true")

    def value(self, typed: Typed) -> str:
        return next(filter(None, typed.get(self.key, ())), "")

    def rows(self, typed: Typed) -> list[tuple[str, ...]]:
        """The faces that were typed."""
        columns = (typed.get(f"{self.key}.{part}", ()) for part in FACE_PARTS)
        return [row for row in zip_longest(*columns, fillvalue="") if any(row)]

    def is_filled(self, typed: Typed) -> bool:
        return bool(self.value(typed) or self.rows(typed))


@dataclass(frozen=True)
class Section:
    topic: Topic
    fields: list[Field]


@dataclass(frozen=True)
class Form:
    sections: list[Section]
    more: list[Section]  # all other options, in the groups of --help

    @property
    def fields(self) -> list[Field]:
        return [field for section in (*self.sections, *self.more) for field in section.fields]

    def field_for(self, option: str | None, uploaded: bool, typed: Typed) -> Field | None:
        """Where an error about an option belongs: at what was filled in, or its first field."""
        own = [field for field in self.fields if field.option == option]
        filled = [f for f in own if (f.kind == "file" if uploaded else f.is_filled(typed))]
        return filled[-1] if filled else own[0] if own else None

    def in_labels(self, message: str) -> str:
        """A message about flags, as one about this form's fields."""
        labels = {
            flag(field.option): field.label
            for field in sorted(self.fields, key=lambda field: field.key == field.option)
            if field.key not in EXAMPLES and field.key != CONSTANT
        }
        files = {flag(f.option): f.label for f in self.fields if f.kind == "file"}

        def label(found: re.Match[str]) -> str:
            name, after = found[1], found[2] or ""
            if after == " example" and name in labels:
                return "tick the example"
            known = (files if after == " FILE" else labels).get(name)
            return f"“{known}”" if known else found[0]

        return re.sub(
            r"(?<![\w'-])(--[a-z]+(?:-[a-z]+)*)( example| [A-Z][A-Z_/:|]+\b)?", label, message
        )


def form_of(study: str) -> Form:
    fields, options = {field.key: field for field in _fields(study)}, options_of(study)
    sections = [
        Section(topic, [fields.pop(key) for key in topic.keys if key in fields])
        for topic in page_of(study).topics
    ]
    groups: dict[str, list[Field]] = {}
    for field in fields.values():
        if field.option != ATTACHMENT:
            groups.setdefault(options[field.option].group, []).append(field)
    more = [Section(Topic(title, (), folded=True), rest) for title, rest in groups.items()]
    return Form([section for section in sections if section.fields], more)


def _fields(study: str) -> Iterator[Field]:
    for name, about in options_of(study).items():
        if about.reads_file:
            yield Field(
                f"{name}.file", "file", *_words(f"{name}.file", about.help), several=about.repeated
            )
        if not about.reads_file or name in _ALSO_TYPED:
            yield _typed_field(study, name)
        if name == "load":
            yield Field(CONSTANT, "text", *_words(CONSTANT, ""))
    yield Field(f"{ATTACHMENT}.file", "file", *_words(f"{ATTACHMENT}.file", ""), several=True)


def _typed_field(study: str, name: str) -> Field:
    about, declared = options_of(study)[name], STUDIES[study].request.model_fields[name]
    label, hint = _words(name, about.help)
    if name in EXAMPLES or declared.annotation is bool:
        return Field(name, "tick", label, hint)
    if about.metavar.startswith("TILT/AZIMUTH"):
        return Field(name, "faces", label, hint)
    default = declared.default
    shown = f"{default:g}" if isinstance(default, int | float) else default
    shown = shown if isinstance(shown, str) else ""
    offered = CHOICES.get(name) or {
        w: w for w in choices(declared.annotation) * (not about.metavar)
    }
    if not offered:
        return Field(name, "text", label, hint, shown)
    # The default is sent as a blank: a given option may be refused where it has no meaning.
    usual = shown or (next(iter(offered)) if name in CHOICES else "")
    others = {value: words for value, words in offered.items() if value != usual}
    return Field(name, "choice", label, hint, choices={"": offered.get(usual, "Not set")} | others)


def _words(key: str, help_text: str) -> tuple[str, str]:
    plain = key.replace("_", " ").replace(".", " ").capitalize()
    label, hint = FIELDS.get(key, (plain, None))
    return label, help_text if hint is None else hint
