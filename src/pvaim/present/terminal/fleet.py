"""`fleet` on a terminal."""

from rich.console import Group

from pvaim.present import words
from pvaim.present.terminal.parts import View, answer, facts, table
from pvaim.studies.fleet.result import Fleet, Gains, Standard


def _spread(gains: Gains) -> str:
    least, median, most = map(words.percent, (gains.min, gains.median, gains.max))
    return f"median {median}, from {least} to {most}"


def fleet(result: Fleet) -> View:
    errors = f"{result.errors:,} error{'s' * (result.errors != 1)}"
    spread = _spread(result.gain_percent) if result.gain_percent else ""
    yield Group(
        answer(f"{result.sites:,} site{'s' * (result.sites != 1)}: {result.ok:,} ok, {errors}"),
        facts(
            [
                ("Results", result.out),
                ("Computed now", f"{result.computed:,}"),
                ("Gain over the rule of thumb", spread),
            ]
        ),
    )
    if result.standard_sets:
        rows = (
            [
                f"{found.mean_loss_percent:.1f} %",
                f"{found.worst_loss_percent:.1f} %",
                "; ".join(map(standard_words, found.orientations)),
            ]
            for found in result.standard_sets
        )
        yield table(["mean loss", "worst", "with only these orientations"], rows, "rrl")
    if result.first_errors:
        failures = (
            [str(failure.row), failure.id, failure.error] for failure in result.first_errors
        )
        more = " (the first few)" * (result.errors > len(result.first_errors))
        yield table(["row", "id", f"error{more}"], failures, "rll")


def standard_words(standard: Standard) -> str:
    turn = standard.west_of_equator
    if not standard.tilt:
        return "flat"
    toward = (
        f"turned {abs(turn):.0f}° {'west' if turn > 0 else 'east'}" if turn else "to the equator"
    )
    return f"{standard.tilt:.0f}° {toward}"
