"""The reports of `optimize` and `evaluate`."""

from collections.abc import Iterator, Sequence
from functools import partial

from pvaim.present import words
from pvaim.present.report.charts import aim as charts
from pvaim.present.report.charts.dome import Mark, dome
from pvaim.present.report.charts.sky import sky
from pvaim.present.report.drawing import Drawing
from pvaim.present.report.parts import Chart, Headline, Report, Section
from pvaim.present.wording import Table
from pvaim.present.wording import aim as said
from pvaim.studies.aim.pictures import GoalMap, seasons
from pvaim.studies.aim.results import Aimed, Evaluation, Optimum, Plateau


def optimum(result: Optimum) -> Report:
    several = len(result.arrays) > 1
    answer = Mark("This answer", result.arrays, "answer")
    rule = Mark("Rule of thumb", result.rule_of_thumb.arrays, "rule")
    others = [Mark("Most energy", result.most_energy.arrays, "other"), rule]
    if result.most_energy.arrays == result.arrays:
        others = [rule]
    roofed = result._operation.scenario.request.roof
    leeways = (said.leeway(a.tilt, p) for a, p in zip(result.arrays, result.plateau, strict=True))
    drawings = [
        Drawing(
            a.tilt, a.azimuth, words.size(a), f"Within 1 %: {leeway}" * bool(leeway and several)
        )
        for a, leeway in zip(result.arrays, leeways, strict=True)
    ]
    return Report(
        subject="Which way the panels should face",
        where=words.place(result.site),
        answer=said.lead(result),
        verdict=result.verdict,
        worth_having=result.gain.worth_having,
        drawings=[*drawings, *_existing(result)],
        headlines=list(_headlines(result)),
        facts=list(said.optimum_facts(result)),
        sections=[
            _map(result, [answer, *others], result.plateau if several and not roofed else ()),
            _days(result, others[0]),
            _months(result),
            *_choices(result),
            _sky(result),
        ],
    )


def evaluation(result: Evaluation) -> Report:
    best = Mark("Best layout", result.best.arrays, "other")
    marks = [
        Mark("Yours", result.arrays, "answer"),
        best,
        Mark("Rule of thumb", result.rule_of_thumb.arrays, "rule"),
    ]
    return Report(
        subject="How well the panels face",
        where=words.place(result.site),
        answer=result.verdict,
        drawings=[
            *(Drawing(a.tilt, a.azimuth, f"Yours: {words.size(a)}") for a in result.arrays),
            *(
                Drawing(a.tilt, a.azimuth, f"Best: {words.size(a)}", faded=True)
                for a in best.arrays
            ),
            *_existing(result),
        ],
        headlines=list(_headlines(result)),
        facts=list(said.evaluation_facts(result)),
        sections=[
            _map(result, marks),
            _days(result, best),
            _months(result, said.months(result)),
            _sky(result),
        ],
    )


def _existing(result: Aimed) -> Iterator[Drawing]:
    for array in result.existing or []:
        yield Drawing(array.tilt, array.azimuth, f"Existing: {words.size(array)}", faded=True)


def _headlines(result: Aimed) -> Iterator[Headline]:
    totals, per = result.totals, words.per(result.period)
    yield Headline("Solar energy", words.number(totals.pv_kwh), f"kWh {per}")
    if totals.load_kwh:
        yield Headline("Self-consumed", words.number(totals.self_consumed_kwh), f"kWh {per}")
    if totals.bill is not None and totals.bill_without_pv is not None:
        saving = words.money(totals.bill_without_pv - totals.bill)
        yield Headline("Saving" if totals.load_kwh else "Revenue", saving, per)
    if result.payback and result.payback.payback_years is not None:
        yield Headline("Payback", f"{result.payback.payback_years:.1f}", "years")
    elif isinstance(result, Optimum) and _could_follow_rule(result):
        gain = words.percent(result.gain.over_rule_of_thumb_percent)
        yield Headline("Gain", gain, "on the rule of thumb")
    if isinstance(result, Evaluation) and result.percent_of_best is not None:
        yield Headline("Score", f"{result.percent_of_best:.1f} %", "of the best")


def _could_follow_rule(result: Optimum) -> bool:
    limited = result._operation.scenario.request.given("roof", "tilt", "azimuth")
    return not limited and result.gain.over_rule_of_thumb_percent is not None


def _map(result: Aimed, marks: list[Mark], plateaus: Sequence[Plateau] = ()) -> Section:
    operation = result._operation
    marks = [*marks, Mark("Existing", result.existing or [], "kept")]
    text = (
        "Each point is one way to face all the panels: flat in the centre, upright at the rim. "
        "In the darkest patch they lose less than 1 %."
    )
    if len(result.arrays) > 1:
        text += " Groups work together, so each may lie outside it."
    if operation.scenario.own_horizons:
        text += " The map leaves out the faces' own horizons."
    if operation.scenario.problem.goal.stand_in:
        text += " The map runs the battery by a simpler rule than the figures above."
    chart = Chart(
        "orientations",
        said.map_title(result),
        lambda: dome(GoalMap(operation), marks, operation.scenario.problem.allowed, plateaus),
    )
    return Section("How much the direction matters", text, [chart])


def _days(result: Aimed, other: Mark) -> Section:
    days = seasons(result._operation, other.arrays)
    names = ("summer_day", "winter_day") if len(days) > 1 else ("mean_day",)
    text = "The mean of all days, sunny and dull, on the local clock."
    if result._operation.scenario.connection.battery:
        text += " What the battery gives back counts as self-consumed."
    return Section(
        "Through the day",
        text,
        [
            Chart(name, title, partial(charts.day, days, title, other.name))
            for name, title in zip(names, days, strict=True)
        ],
    )


def _months(result: Aimed, table: Table | None = None) -> Section:
    chart = Chart("months", "Energy by month", partial(charts.months, result))
    return Section(f"Through the {result.period}", charts=[chart], table=table)


def _choices(result: Optimum) -> Iterator[Section]:
    """What more groups, another size or another year would change."""
    several, roofed = len(result.by_groups) > 1, result._operation.scenario.request.roof
    if several or (result.goal != "energy" and result.ceiling is not None and not roofed):
        left = result.gain.left_percent
        yield Section(
            "What more groups would add",
            ""
            if left is None
            else f"No number of groups can add more than {left:.2f} % to this answer.",
            [Chart("groups", "Gain by number of groups", partial(charts.ladder, result))],
            said.ladder(result) if several else None,
        )
    if result.by_size:
        table = said.by_size(result.by_size, result.period)
        yield Section("Other sizes", "Each size is aimed anew.", table=table)
    if result.by_year and result.spread:
        yield Section(
            "From year to year",
            charts=[Chart("years", "Energy by year", partial(charts.years, result.by_year))],
            table=said.by_year(result.by_year),
            facts=[said.spread(result.spread)],
        )


def _sky(result: Aimed) -> Section:
    scenario = result._operation.scenario
    horizon = scenario.panels.horizon
    text = (
        "Where a path runs behind the horizon, the panels are in shade."
        if horizon or scenario.own_horizons
        else "No horizon was given. A tree or a house that hides part of these paths costs energy."
    )
    draw = partial(sky, scenario.panels.weather.site, horizon, scenario.own_horizons)
    return Section("The sun and the horizon", text, [Chart("sun_paths", "The sun's paths", draw)])
