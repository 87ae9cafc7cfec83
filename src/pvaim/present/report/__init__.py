"""A result as a page: one offline file, a fragment of another page, or a notebook's output."""

import base64
import hashlib
import json
import pkgutil
import re
from functools import partial
from pathlib import Path

import plotly
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.graph_objects import Figure

from pvaim import __version__
from pvaim.core import progress
from pvaim.core.output import whole_file
from pvaim.present.report.command import command_of
from pvaim.present.report.parts import Chart, Report
from pvaim.studies.result import Result

_STATIC = Path(__file__).parent / "static"
# What `report_body` needs in its page, in the order of loading.
ASSETS = {
    "report.css": _STATIC / "report.css",
    "plotly.min.js": Path(plotly.__file__).parent / "package_data" / "plotly.min.js",
    "report.js": _STATIC / "report.js",
}
# Named, not imported, so that only the study that ran is loaded.
_REPORTS = {
    "optimize": "aim:optimum",
    "evaluate": "aim:evaluation",
    "schedule": "schedule:schedule",
    "offgrid": "offgrid:offgrid",
    "design": "design:design",
    "fleet": "fleet:fleet",
    "inspect": "inspect:inspection",
}
_TEMPLATES = Environment(
    loader=PackageLoader(__name__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
# A line must not break between a figure and its unit.
_TEMPLATES.filters["with_units"] = partial(re.compile(r"(?<=\d) (?=%|kW)").sub, "\u00a0")


def write_report(result: Result, path: str) -> None:
    page = report_html(result).encode(errors="replace")  # a file's name need not be Unicode
    with whole_file(path) as draft:
        draft.write_bytes(page)


def report_html(result: Result) -> str:
    """The whole file. Its policy lets no other script run and nothing be fetched."""
    scripts = [_asset(name) for name in ASSETS if name.endswith(".js")]
    hashes = [base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in scripts]
    return _render("file.html", result, css=_asset("report.css"), scripts=scripts, hashes=hashes)


def report_body(result: Result) -> str:
    """A fragment without inline code, for a page that loads `ASSETS`. It may be added any time."""
    return _render("body.html", result)


def notebook_html(result: Result) -> str:
    """Without the charts, which would add megabytes to the notebook each time."""
    return _render("notebook.html", result, css=_asset("report.css"))


def figures(result: Result) -> dict[str, Figure]:
    charts = (chart for section in _report(result).sections for chart in section.charts)
    return {chart.name: _on_its_own(chart) for chart in charts}


def _on_its_own(chart: Chart) -> Figure:
    """Off the page a chart needs its own title, and dragging may zoom rather than scroll."""
    free = {"xaxis_fixedrange": False, "yaxis_fixedrange": False, "dragmode": "zoom"}
    title = {"text": chart.title, "font_size": 15}
    return chart.draw().update_layout(title=title, margin_t=60, **free)


def _report(result: Result) -> Report:
    return pkgutil.resolve_name(f"{__name__}.{_REPORTS[result._asked[0]]}")(result)


def _render(template: str, result: Result, **more: object) -> str:
    progress.report("Drawing the report")
    return _TEMPLATES.get_template(template).render(
        report=_report(result),
        result=result,
        command=command_of(*result._asked),
        version=__version__,
        drawn=lambda chart: json.loads(chart.draw().to_json()),
        **more,
    )


def _asset(name: str) -> str:
    return ASSETS[name].read_text(encoding="utf-8")
