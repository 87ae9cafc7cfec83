"""Table 2 of Abu-Naser's paper, from the public test files, and ours in the same columns."""

import pandas as pd

import pvaim

LETTERS = {
    "a": "least_storage",
    "b": "most_energy",
    "c": "most_energy_stored",
    "d": "best_worst_day",
}


def paper_table(data):
    return pd.read_csv(data / "papers" / "standalone-table.csv", index_col="latitude")


def our_table(latitudes):
    rows = pvaim.offgrid(latitudes=latitudes).to_dict()["by_latitude"]
    return pd.DataFrame(
        [
            {
                f"{letter}_{key}": value
                for letter, name in LETTERS.items()
                for key, value in row["systems"][name].items()
            }
            for row in rows
        ],
        [abs(row["latitude"]) for row in rows],
    )


def differences(ours, paper):
    """The largest: of tilt in degrees, of daily energy in kWh, and of storage in per cent."""
    apart = (ours[paper.columns] - paper).abs()
    return (
        apart.filter(like="tilt").max().max(),
        apart.filter(like="per_day").max().max(),
        100 * (apart / paper).filter(like="storage").max().max(),
    )
