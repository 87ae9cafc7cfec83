"""The public functions. Each takes its command's flags as keywords and returns a result."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Any, TypeVar

from pvaim.catalog import STUDIES, run

if TYPE_CHECKING:
    from pvaim.studies.aim.results import Evaluation, Optimum
    from pvaim.studies.design.results import Design
    from pvaim.studies.fleet.results import Fleet
    from pvaim.studies.inspect.study import Inspection
    from pvaim.studies.offgrid.results import Offgrid
    from pvaim.studies.schedule.results import Schedule

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _with_options(function: _Function) -> _Function:
    """Show the request's options in `help()` and in a notebook's completion."""
    options = STUDIES[function.__name__].request.options()
    parameters = [
        Parameter(
            name,
            Parameter.POSITIONAL_OR_KEYWORD if about.positional else Parameter.KEYWORD_ONLY,
            default=None,
        )
        for name, about in sorted(options.items(), key=lambda item: not item[1].positional)
    ]
    function.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    listed = "".join(f"\n{name}: {about.help}" for name, about in options.items())
    function.__doc__ = f"{function.__doc__}\n{listed}"
    return function


@_with_options
def optimize(**options: Any) -> "Optimum":
    """The best tilt and azimuth, for one or several groups of panels."""
    return run("optimize", options)


@_with_options
def evaluate(**options: Any) -> "Evaluation":
    """Given arrays, scored against the best of the same size."""
    return run("evaluate", options)


@_with_options
def schedule(**options: Any) -> "Schedule":
    """When to move the panels through the year, and to what tilt."""
    return run("schedule", options)


@_with_options
def offgrid(**options: Any) -> "Offgrid":
    """Tilts for a system without a grid; with a load, the cheapest panels and battery."""
    return run("offgrid", options)


@_with_options
def design(files: Any = None, **options: Any) -> "Design":
    """A building's panels, heating and storage, chosen together; several files are a district."""
    return run("design", {"files": files, **options})


@_with_options
def fleet(sites: Any = None, **options: Any) -> "Fleet":
    """`optimize` for every row of a table. Writes `out`, and returns the summary."""
    return run("fleet", {"sites": sites, **options})


@_with_options
def inspect(**options: Any) -> "Inspection":
    """What is read from a weather, meter or price file."""
    return run("inspect", options)
