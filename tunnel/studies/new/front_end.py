"""The parts that make the test section's flow: honeycomb, screens, contraction and spires."""

import math
from functools import lru_cache
from typing import Any

from tunnel.checks.design_rules import SCREEN_SPACING_DIAMETERS
from tunnel.circuit.chain import Chain
from tunnel.circuit.flow.contractions import Narrowing
from tunnel.core.arrays import Real
from tunnel.parts import Component, Contraction, Duct, Screen, Spires, TestSection
from tunnel.parts.base.sections import Circle, Like, Rectangle, Section
from tunnel.parts.base.stock import Mesh, Stock
from tunnel.parts.honeycomb import usual_honeycomb
from tunnel.parts.screens import SCREEN_SPACING_WIRES
from tunnel.physics.flow import spires
from tunnel.studies.new.brief import Brief, Choices

TEST, FIRST_SCREEN, FETCH = "Test section", "Screen 1", "Fetch"
SUBURB = 0.25  # the power of the boundary layer's profile
_LIKE_THE_TEST: Any = Like(TEST)
_COLLECTOR = 1.1  # its area over the jet's
_CONTRACTION_LENGTHS = (1.1, 0.91)  # in inlet heights: for the best flow, and the least allowed
_TO_SPARE = 1.01  # on the shortest contraction that does not separate
_LEAST_WIRE_REYNOLDS = 21.0  # the screens' correlation holds from 20
_COARSEST_USUAL = 10  # wires to the inch
_TOO_OPEN = 20  # wires to the inch: this cloth damps too little to be worth its frame
_DUST = 1.1  # on the first screen's wire


def front_end(brief: Brief, choices: Choices, chamber: Section) -> list[Component]:
    """Return the parts from the honeycomb to the test section's inlet."""
    stock, cloths = brief.stock, meshes(brief, chamber, choices.screens)
    parts: list[Component] = [usual_honeycomb("Honeycomb", chamber, stock)]
    for number, mesh in enumerate(cloths, 1):
        parts.append(Screen(name=f"Screen {number}", wire=mesh.wire, mesh=mesh.wires))
        if number < len(cloths):
            name = "Screen gap" if len(cloths) == 2 else f"Screen gap {number}"
            wire = dusty(mesh.wire, stock) if number == 1 else mesh.wire
            parts.append(Duct(name=name, length=gap_behind(wire, chamber, stock)))
    length = max(
        _CONTRACTION_LENGTHS[choices.compact] * float(chamber.height),
        _TO_SPARE * _shortest_contraction(chamber, brief.test),
    )
    return [
        *parts,
        Duct(name="Settling length", length=gap_behind(0.0, chamber, stock)),
        Contraction(name="Contraction", outlet=_LIKE_THE_TEST, length=stock.round_up(length)),
        *_fetch(brief, choices),
    ]


def meshes(brief: Brief, chamber: Section, count: int) -> list[Mesh]:
    """Return stock cloths, each finer than the last, as far as their Reynolds number allows."""
    speed = brief.speed * brief.test.area / chamber.area
    thinnest = _LEAST_WIRE_REYNOLDS * brief.fluid.properties.kinematic_viscosity / speed
    listed = brief.stock.meshes
    usable = [one for one in listed if one.wire >= thinnest] or [listed[0]]
    fine = [one for one in usable if one.wires >= _COARSEST_USUAL and one.wires != _TOO_OPEN]
    series = fine or usable[-1:]
    return [series[min(number, len(series) - 1)] for number in range(count)]


def dusty(wire: float, stock: Stock) -> float:
    """Return the size in m of a wire that dust has made a tenth thicker."""
    step = stock.least_step / 250  # 4 µm, or half a thousandth of an inch
    return round(math.floor(_DUST * wire / step + 1e-9) * step, 9)


def gap_behind(wire: float, chamber: Section, stock: Stock) -> float:
    """Return the length in m that the wakes of a screen need, ahead of the next."""
    mixing = SCREEN_SPACING_DIAMETERS * chamber.hydraulic_diameter
    return stock.round_up(max(SCREEN_SPACING_WIRES * wire, mixing))


def working_section(brief: Brief, choices: Choices) -> TestSection:
    collects = brief.jet == "open" and brief.kind != "blower"
    return TestSection(
        name=TEST,
        inlet=brief.test,
        length=_test_length(brief, choices),
        jet=brief.jet,
        outlet=like(brief.test, _COLLECTOR * brief.test.area, brief.stock) if collects else None,
    )


def like(section: Section, area: Real, stock: Stock) -> Section:
    """Return a section of at least an area in m², in the same proportions and in round sizes.

    It is round, or plainly rectangular.
    """
    if isinstance(section, Circle):
        return Circle(stock.round_up(math.sqrt(4 * area / math.pi)))
    scale = math.sqrt(area / (section.width * section.height))
    return Rectangle(stock.round_up(scale * section.width), stock.round_up(scale * section.height))


def deepest_layer(brief: Brief) -> float:
    """Return the depth in m of the deepest boundary layer whose spires the section holds."""
    tallest = min(brief.test.height, 2 * brief.test.width)
    return brief.stock.round_down(tallest / spires.spire_height(1.0, SUBURB) - 1e-6)


def _fetch(brief: Brief, choices: Choices) -> list[Spires]:
    if (depth := brief.layer_depth) is None:
        return []
    height = float(spires.spire_height(depth, SUBURB))
    to_the_model = spires.FETCH_IN_HEIGHTS * height - _test_length(brief, choices) / 2
    length = brief.stock.round_up(max(to_the_model, height))
    return [Spires(name=FETCH, length=length, depth=depth, exponent=SUBURB)]


def _test_length(brief: Brief, choices: Choices) -> float:
    usual = brief.stock.round_up(choices.test_length * brief.test.hydraulic_diameter)
    return brief.length or usual


@lru_cache(maxsize=256)  # every layout of a brief has one of a few chambers
def _shortest_contraction(chamber: Section, test: Section) -> float:
    """Return the length in m below which the flow may separate."""
    part = Contraction(inlet=chamber, outlet=test, length=chamber.height)
    (place,) = Chain((part,), "line").placements
    return float(max(Narrowing(place, part).shortest_lengths()))
