"""The report of `fleet`."""

from collections.abc import Iterator
from functools import partial

from pvaim.present import words
from pvaim.present.report.charts import fleet as charts
from pvaim.present.report.drawing import Drawing
from pvaim.present.report.parts import Chart, Headline, Report, Section
from pvaim.present.wording import fleet as said
from pvaim.studies.fleet.results import Fleet, StandardSet

_SITES_TEXT = "Sites that share a place lie on one dot. Each site's warnings are in the results."


def fleet(result: Fleet) -> Report:
    enough = result._enough_standards
    return Report(
        subject="Which way a fleet's panels should face",
        where=said.lead(result) if enough else "",
        answer=_answer(enough) if enough else said.lead(result),
        verdict=_verdict(enough) if enough else "",
        drawings=list(_drawings(result, enough)) if enough else [],
        headlines=list(_headlines(result)),
        facts=said.summary(result),
        sections=list(_sections(result)),
    )


def _answer(enough: StandardSet) -> str:
    first, *others = enough.orientations
    if others:
        return f"{len(enough.orientations)} standard orientations would serve the fleet"
    return f"One orientation would serve the fleet: {said.standard(first)}"


def _verdict(enough: StandardSet) -> str:
    return (
        f"Against aiming each site on its own, that loses {enough.mean_loss_percent:.1f} % on "
        f"average and {enough.worst_loss_percent:.1f} % at the worst site."
    )


def _drawings(result: Fleet, enough: StandardSet) -> Iterator[Drawing]:
    south = [point.latitude < 0 for point in result._points]
    side = ", drawn for those north of the equator" * (any(south) and not all(south))
    for one in enough.orientations:
        azimuth = one.azimuth_at(-1 if all(south) else 1)
        note = f"For {one.share_percent:.0f} % of the sites{side}"
        yield Drawing(one.tilt, azimuth, said.standard(one).capitalize(), note)


def _headlines(result: Fleet) -> Iterator[Headline]:
    yield Headline("Aimed", f"{result.ok:,}", f"of {result.sites:,} sites")
    if gains := result.gain_percent:
        yield Headline("Median gain", words.percent(gains.median), "on the rule of thumb")
        yield Headline("Largest gain", words.percent(gains.max), "on the rule of thumb")


def _sections(result: Fleet) -> Iterator[Section]:
    if points := result._points:
        drawn = [Chart("sites", "Where the sites are", partial(charts.sites, points))]
        if result.gain_percent:
            drawn.append(Chart("gains", "The spread of gains", partial(charts.gains, points)))
        yield Section("What aiming gains", _SITES_TEXT, drawn)
        angles = partial(charts.angles, points, result._enough_standards)
        drawn = [Chart("orientations", "Each site's best orientation", angles)]
        if sets := result.standard_sets:
            drawn.append(Chart("standards", "What standards lose", partial(charts.losses, sets)))
        text = "A site with several groups is shown by its largest."
        yield Section("Orientations", text, drawn, said.standards(result) if sets else None)
    if result.first_errors:
        yield Section("Rows that failed", table=said.failures(result))
