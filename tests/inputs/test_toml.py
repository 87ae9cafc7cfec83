import pytest
from pydantic import BaseModel, ConfigDict, Field, field_validator

from pvaim.core.errors import InputError
from pvaim.inputs.source import source_of
from pvaim.inputs.toml import line_of, read_toml


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Roof(Table):
    area_m2: float = Field(gt=0)
    tilt: float | str = 30

    @field_validator("area_m2")
    @classmethod
    def fits(cls, area):
        if area > 1000:
            raise ValueError("no roof is that large. Give square metres")
        return area


class Battery(Table):
    size_kwh: float = 0


class House(Table):
    name: str = ""
    battery: Battery = Battery()
    roof: list[Roof] = []


def read(text):
    return read_toml(source_of("house.toml", text.encode()), House)


def test_a_file_saved_on_windows_reads_like_any_other():
    text = 'name = "Café"\r\n[[roof]]\r\narea_m2\xa0= 20\r\n'
    house = read_toml(source_of("house.toml", text.encode("utf-16")), House)
    assert (house.name, house.roof[0].area_m2) == ("Café", 20)


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ("[[roof]]\narea_m2 = 1\n[[roof]]\naera_m2 = 2", 4, "Did you mean area_m2?"),
        ("[battery]\nsize_wh = 5000", 2, "size_kwh? Give the value in that key's unit"),
        ("[battery]\nsize = 5", 2, "Did you mean size_kwh?"),
        ("[battery]\nSize-kWh = 5", 2, "Did you mean size_kwh?"),
        ('[battery]\nname = "x"', 2, "belongs above the first table"),
        ("size_kwh = 5", 1, "belongs under [battery]"),
        ("xyzzy = 5", 1, "The keys here are name, battery, roof"),
        ("[[roof]]\narea_m2 = 1\n\n[[roof]]\ntilt = 2", 4, "roof[2].area_m2 is missing"),
        ("[[roof]]\narea_m2 = -1", 2, "greater than 0"),
        ('[[roof]]\narea_m2 = "big"', 2, "cannot be 'big'. It must be a number."),
        ("[[roof]]\narea_m2 = 1\ntilt = [1]", 3, "roof[1].tilt cannot be"),
        ("[[roof]]\narea_m2 = 5000", 2, "no roof is that large. Give square metres."),
        ("[roof]\narea_m2 = 1", 1, "[[roof]]"),
        ("battery = 5", 1, "Write [battery]"),
        ("\n[battery]\nsize_kwh = 5,5", 3, "decimal point"),
        ("[battery]\nsize_kwh = 5 kWh", 2, "without its unit"),
        ("name = “x”", 1, "straight quotes"),
        ("name = home", 1, "in quotes"),
        ("name: home", 1, "equals sign"),
        ('name = "C:\\Users\\me"', 1, "forward slashes"),
        ('name = "a"\nname = "b"\n', 2, "once"),
        ('name = "a', 1, "close every quote"),
        ("name = " + "[" * 5000, None, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_told_with_its_line_and_fix(text, row, words):
    with pytest.raises(InputError) as caught:
        read(text)
    assert (caught.value.file, caught.value.row) == ("house.toml", row)
    assert words in str(caught.value)


def test_a_key_is_found_in_repeated_nested_and_inline_tables():
    text = '[[a]]\nx = 1\n[[a]]\n"x" = 2\n[[a.b]]\ny.z = 3\n[c]\nd = { e = 1 }\n'
    source = source_of("f.toml", text.encode())
    assert line_of(source, ("a", 1, "x")) == 4
    assert line_of(source, ("a", 1, "b", 0, "y", "z")) == 6
    assert line_of(source, ("c", "d", "e")) == 8
    assert line_of(source, ("absent",)) is None
