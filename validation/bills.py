"""Bills beside SAM's Utilityrate5."""

from _shared import table

# isort: split
from goals.utilityrate import CASES, METERINGS, RATES, SYSTEMS, both_bills


def section() -> str:
    worst = dict.fromkeys(METERINGS, 0.0)
    for name, metering in CASES:
        for system in SYSTEMS:
            pairs = zip(*both_bills(name, metering, *system), strict=True)
            differences = (abs(ours - sams) / max(abs(sams), 1) for ours, sams in pairs)
            worst[metering] = max(worst[metering], *differences)
    rows = [[metering, f"{100 * share:.4f} %"] for metering, share in worst.items()]
    return f"""## Bills (SAM's Utilityrate5)

{len(RATES)} URDB rates with periods, seasons, rising and falling tiers, demand charges and minimums
are billed for a home's year, without panels and with {len(SYSTEMS)} sizes of system.

{table(["metering", "largest difference"], rows)}

PySAM's converter reads "Net Billing Hourly" as credits that wait for the next month. pvaim pays
them at once, so where a minimum charge could tell the two apart, SAM is set to do the same.
"""


if __name__ == "__main__":
    print(section())
