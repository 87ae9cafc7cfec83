import itertools

import pytest

from pvaim.core.notes import Notes
from pvaim.requests.design import DesignRequest
from pvaim.studies.design.setting import read_setting
from pvaim.studies.design.study import design as study

SOUTH = '[[roof]]\nname = "south"\narea_m2 = 50\ntilt = 30\nazimuth = 180\n'
FLAT = '[[roof]]\nname = "flat"\narea_m2 = 60\ntilt = 0\n'
HEATED = "heated_area_m2 = 200\nheat_loss_w_m2k = 1.7\npersons = 4"


@pytest.fixture(scope="session")
def house(tmp_path_factory):
    """Write a building file. `roofs` holds the words south and flat, or is given in `tables`."""
    folder, numbers = tmp_path_factory.mktemp("buildings"), itertools.count(1)

    def house(
        tables="",
        *,
        heated=False,
        building="",
        roofs="south",
        load='"household"',
        top='weather = "example"',
    ):
        faces = "".join({"south": SOUTH, "flat": FLAT}[word] for word in roofs.split())
        path = folder / f"house-{next(numbers)}.toml"
        text = f"{top}\n[building]\nload = {load}\n{HEATED * heated}\n{building}\n{tables}\n{faces}"
        path.write_text(text, encoding="utf-8")
        return path

    return house


@pytest.fixture(scope="session")
def design():
    return lambda files, **flags: study(DesignRequest.of(files=files, **flags))


@pytest.fixture(scope="session")
def setting():
    """Files as they go into the model, without any solve."""
    return lambda files, **flags: read_setting(DesignRequest.of(files=files, **flags), Notes())


@pytest.fixture(scope="session")
def case(setting):
    return lambda file, **flags: setting(file, **flags).plots[0].case
