"""Makes a command's flags from its request. The request, not the parser, checks their values."""

from inspect import Parameter
from typing import Any

import typer

from pvaim.core.errors import flag
from pvaim.requests.base import Option, Request, choices
from pvaim.requests.output import OUTPUT

_GROUP_ORDER = ("Weather and place", "Your panels", "Panels", "Goal", "Load", "Prices", "Battery")
_LAST_GROUPS = ("Model", "Reading files", "Cluster", OUTPUT)


def parameters(request: type[Request]) -> list[Parameter]:
    options = sorted(request.options().items(), key=lambda item: _place(item[1].group))
    flags = [_parameter(name, about, request) for name, about in options]
    as_json = typer.Option(False, "--json", help="Print one JSON object.", rich_help_panel=OUTPUT)
    return [*flags, Parameter("as_json", Parameter.KEYWORD_ONLY, default=as_json, annotation=bool)]


def _place(group: str) -> int:
    if group in _GROUP_ORDER:
        return _GROUP_ORDER.index(group)
    return 20 + _LAST_GROUPS.index(group) if group in _LAST_GROUPS else 10


def _parameter(name: str, about: Option, request: type[Request]) -> Parameter:
    field = request.model_fields[name]
    kind: Any = list[str] | None if about.repeated else str | None
    words = [] if about.metavar else choices(field.annotation)
    usual = isinstance(field.default, str | int | float) and not isinstance(field.default, bool)
    text = " ".join(
        [about.help]
        + [f"One of: {', '.join(words)}."] * bool(words)
        + [f"Default: {str(field.default).removesuffix('.0')}."] * usual
        + ["Required."] * field.is_required()
        + ["Repeat for more."] * (about.repeated and not about.positional)
    )
    if about.positional:
        default = typer.Argument(None, metavar=about.metavar, help=text, show_default=False)
    elif field.annotation is bool:
        kind, default = (
            bool,
            typer.Option(False, flag(name), help=text, rich_help_panel=about.group),
        )
    else:
        default = typer.Option(
            None,
            flag(name),
            metavar=about.metavar or "WORD",
            help=text,
            rich_help_panel=about.group,
            autocompletion=(lambda: words) if words else None,
        )
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind)
