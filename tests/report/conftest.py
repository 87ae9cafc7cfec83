from functools import cache

import pytest

import pvaim

MARKUP = '<img src=x onerror="alert(1)"><a href="x">&amp;</a></script>'


@pytest.fixture(scope="session")
def markup():
    """Text that would do something if a page or a chart read it as HTML."""
    return MARKUP


@pytest.fixture(scope="session")
def result_of(tmp_path_factory):
    """A small result of each study, made once. Names in its files are `MARKUP`."""
    folder = tmp_path_factory.mktemp("studies")

    def file(name, text):
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    def house(name):
        roof = f"[[roof]]\nname = '{MARKUP}'\narea_m2 = 50\ntilt = 30\nazimuth = 135"
        return file(
            name, f"name = '{MARKUP}'\nweather = 'example'\n[building]\nload = 'household'\n{roof}"
        )

    def sites():
        name = '"' + MARKUP.replace('"', '""') + '"'
        rows = f"{name},20,10\nsouth,-40,150\nnorth,60,20\n{name},950,0"
        return file("sites.csv", f"id,lat,lon\n{rows}\n")

    home = {"weather": "example", "load": "household"}
    wall = file("<b>wall&amp;.csv", "0\n30\n0\n0\n")
    runs = {
        "optimize": lambda: pvaim.optimize(**home, kwp=6, groups=2, horizon=wall),
        "evaluate": lambda: pvaim.evaluate(weather="example", array=[(30, "SW", 4, wall)]),
        "schedule": lambda: pvaim.schedule(weather="example"),
        "offgrid": lambda: pvaim.offgrid(lat=45, clear_sky="textbook", latitudes="0,45"),
        "offgrid sized": lambda: pvaim.offgrid(**home, tilt=50, azimuth=180),
        "design": lambda: pvaim.design(house("a.toml"), typical_days=2, pareto=3),
        "design district": lambda: pvaim.design(
            [house("a.toml"), house("b.toml")], typical_days=2, minimize="gwp"
        ),
        "fleet": lambda: pvaim.fleet(
            sites(), out=folder / "out.csv", clear_sky="textbook", workers=1
        ),
        "inspect": lambda: pvaim.inspect(**home, buy=[0.2] * 17 + [0.5] * 7),
    }
    return cache(lambda name: runs[name]())
