"""What is said of `fleet`."""

from pvaim.present import words
from pvaim.present.wording import Fact, Table
from pvaim.studies.fleet.results import Fleet, Gains, Standard


def lead(result: Fleet) -> str:
    errors = f"{result.errors:,} error{'s' * (result.errors != 1)}"
    return f"{result.sites:,} site{'s' * (result.sites != 1)}: {result.ok:,} ok, {errors}"


def summary(result: Fleet) -> list[Fact]:
    spread = _spread(result.gain_percent) if result.gain_percent else ""
    return [
        ("Results", result.out),
        ("Computed now", f"{result.computed:,}"),
        ("Gain over the rule of thumb", spread),
    ]


def standards(result: Fleet) -> Table:
    rows = [
        [
            f"{found.mean_loss_percent:.1f} %",
            f"{found.worst_loss_percent:.1f} %",
            "; ".join(map(standard, found.orientations)),
        ]
        for found in result.standard_sets
    ]
    return Table(["mean loss", "worst", "with only these orientations"], rows, "rrl")


def failures(result: Fleet) -> Table:
    rows = [[str(failure.row), failure.id, failure.error] for failure in result.first_errors]
    more = " (the first few)" * (result.errors > len(result.first_errors))
    return Table(["row", "id", f"error{more}"], rows, "rll")


def standard(orientation: Standard) -> str:
    turn = orientation.west_of_equator
    if not orientation.tilt:
        return "flat"
    toward = (
        f"turned {abs(turn):.0f}° {'west' if turn > 0 else 'east'}" if turn else "to the equator"
    )
    return f"{orientation.tilt:.0f}° {toward}"


def _spread(gains: Gains) -> str:
    least, median, most = map(words.percent, (gains.min, gains.median, gains.max))
    return f"median {median}, from {least} to {most}"
