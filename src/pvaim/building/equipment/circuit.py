"""The heating circuit: heat is conserved, and flows only from hotter to colder."""

from pvaim.building.linear import Linear, Number
from pvaim.building.model import Model, Stream
from pvaim.building.radiators import LEVELS_C


def add(model: Model) -> None:
    program = model.program
    program.equal(_total(model.sources), _total(model.sinks))
    pinches_c: list[Number] = [LEVELS_C[-1]]  # what a heat pump cannot reach
    if model.case.file.model.heating == "cascade":
        # The surplus above a temperature is least where a source begins or a sink ends.
        pinches_c = [*LEVELS_C, *(sink.band.low for sink in model.sinks)]
    for pinch_c in pinches_c:
        program.at_most(_above(model.sinks, pinch_c), _above(model.sources, pinch_c))
    if not model.case.built:
        _one_main_source(model)


def _one_main_source(model: Model) -> None:
    case = model.case
    main = model.purchase("boiler").bought + model.purchase("heat_pump").bought
    # What follows from the demands is said outright, which tightens the relaxation.
    is_cold = case.coldest_c < case.file.building.room_c and not case.soft_demands
    model.program.between(1 if is_cold else 0, main, 1)
    if is_cold and case.radiators.steady.share_above(LEVELS_C[-1]).any():
        model.only_with("heat_pump", "space_heater")


def _total(streams: list[Stream]) -> Linear:
    return Linear.of(sum(stream.kw for stream in streams))


def _above(streams: list[Stream], temperature: Number) -> Linear:
    return Linear.of(sum(s.kw * s.band.share_above(temperature) for s in streams))
