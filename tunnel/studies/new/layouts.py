"""The parts of a closed, a suction or a blower tunnel, in round sizes."""

import math
from typing import Any

from attrs import evolve

from tunnel.circuit import layout
from tunnel.circuit.chain import Chain
from tunnel.circuit.settings import FlowTargets, Heat
from tunnel.core import changes
from tunnel.core.fields import AUTO
from tunnel.core.notation import US
from tunnel.fans.curves.generic import family
from tunnel.fans.settings.supply import RATED_AMBIENT
from tunnel.model.circuit import Circuit
from tunnel.parts import (
    Component,
    Corner,
    Diffuser,
    DiffuserScreen,
    Duct,
    Exit,
    Fan,
    Inlet,
    Transition,
)
from tunnel.parts.base.cones import cone_length
from tunnel.parts.base.sections import Circle, Rectangle, Section, span
from tunnel.parts.base.stock import Stock
from tunnel.parts.corners import USUAL_CHORD
from tunnel.parts.screens import SCREEN_SPACING_WIRES
from tunnel.physics.flow.stall import RATIO_PER_K, screened_stall
from tunnel.studies.new.brief import Brief, Choices
from tunnel.studies.new.front_end import front_end, gap_behind, like, meshes, working_section

FAN = "Fan"
BLOWER = "centrifugal_wide"  # the generic family whose mouth is drawn
_SOLVED: Any = AUTO
_SHEET_REYNOLDS = 2.1e4  # on the chord
_SCREEN_K = 0.9  # a little under theirs
# Area ratios.
_FIRST_DIFFUSER, _EXIT_DIFFUSER, _WIDE_ANGLE, _EXPANSION = 2.0, 1.6, 1.6, 1.2
_LONGEST_FIRST_DIFFUSER, _WIDEST_DIFFUSER = 2.4, 3.0
_FAN_TRANSITION = 1.04  # so that rounding up does not make the leg wider than the fan
# A wheel's area over the test section's: the least, the most that is usual, and the most of all.
_WHEEL_AREAS = {"closed": (2.0, 3.0, 4.5), "open": (2.0, 3.0, 3.0), "blower": (2.0, 5.0, 7.0)}
_MOUTH_ASPECT = 1.25  # width over height
_FAN_LENGTH, _SCROLL_LENGTH, _SHORTEST_TRANSITION = 1.2, 2.0, 0.6  # in diameters
_LIP = 0.12  # an intake's radius, in diameters
_VANES_OVERHANG = 0.55  # in chords: how far a corner's first vanes stand into the next part
_WIDE_HALF_ANGLE = math.radians(15)
_BELOW_STALL = 0.9  # the share of what its screens hold that a wide-angle diffuser may use
# Each pair is for the best flow, and then for the shortest that the rules allow.
_HALF_ANGLES = (math.radians(2.45), math.radians(3.45))
_OUTLET_DUCTS = (3.0, 1.5)  # in diameters
_BETWEEN_LEGS = (1.4, 1.02)  # their centre lines, over the least that keeps them apart


def circuit_for(brief: Brief, choices: Choices, wheel: float) -> Circuit:
    """Lay out the circuit for a brief, with these choices and a wheel of a diameter in m."""
    chamber = like(brief.test, choices.contraction_ratio * brief.test.area, brief.stock)
    layout_of = {"closed": _closed, "open": _suction, "blower": _blower}[brief.kind]
    # Air that is too hot for a motor is otherwise taken for a heated stream in a usual room.
    room = brief.fluid.temperature if brief.fluid.temperature > RATED_AMBIENT else None
    return Circuit(
        tuple(layout_of(brief, choices, Circle(wheel), chamber)),
        "closed" if brief.kind == "closed" else "open",
        plane=choices.plane,
        speed=brief.speed,
        fluid=brief.fluid,
        heat=Heat(motor_in_stream=choices.inner_motor, room_temperature=room),
        site=evolve(brief.site, clearance=choices.clearance),
        flow_quality=FlowTargets(turbulence=brief.turbulence),
        units=US if brief.notation.system == US else None,
    )


def wheels(brief: Brief, choices: Choices, *, large: bool = False) -> list[float]:
    """Return the stock diameters in m that suit a layout: the usual ones, or else the larger."""
    least, usual, most = _WHEEL_AREAS[brief.kind]
    if brief.kind == "closed":  # the second diffuser must reach the slow leg from it
        slow_leg = choices.contraction_ratio / _WIDE_ANGLE**choices.wide_angle
        least = max(least, slow_leg / _EXPANSION ** (2 * choices.expanding) / _WIDEST_DIFFUSER)
    ratios = (max(least, usual), max(most, least * most / usual)) if large else (least, usual)
    low, high = (math.sqrt(4 * one * brief.test.area / math.pi) for one in ratios)
    return brief.stock.wheels(low, high)


def _closed(brief: Brief, choices: Choices, wheel: Circle, chamber: Section) -> list[Component]:
    plane, stock, test = choices.plane, brief.stock, working_section(brief, choices)
    first = _first_diffuser(test.outlet or brief.test, wheel, brief, choices)
    assert first.outlet is not None
    fast = first.outlet
    last = like(chamber, chamber.area / _WIDE_ANGLE, stock) if choices.wide_angle else chamber
    between = back = last
    if choices.expanding:
        between = _narrowed(last, plane, stock)
        back = _narrowed(between, plane, stock)

    near, far = (max(span(one, plane) for one in leg) for leg in ((chamber, fast), (back, wheel)))
    corners = span(back, plane) + span(last, plane)
    touching = max(near + far, corners) / 2  # between the legs' centre lines
    apart = max(_BETWEEN_LEGS[choices.compact] * touching, touching + 2 * (brief.site.wall or 0.0))
    cross_leg = apart - corners / 2
    fourth = _corner(4, brief, plane, between, last)
    overhang = _VANES_OVERHANG * (fourth.chord or USUAL_CHORD * span(between, plane))
    into_the_chamber = [Duct(name="Chamber", length=stock.round_up(overhang))]
    parts = [
        test,
        first,
        _corner(1, brief, plane, fast, fast),
        Duct(name="First cross leg", length=_SOLVED),
        _corner(2, brief, plane, fast, fast),
        _transition("Fan transition", fast, wheel, stock, choices),
        Fan(name=FAN, length=stock.round_up(_FAN_LENGTH * wheel.diameter)),
        _transition("Second diffuser", wheel, back, stock, choices),
        _corner(3, brief, plane, back, between),
        Duct(name="Second cross leg", length=stock.round_up(cross_leg)),
        fourth,
        *(_wide_angle(brief, last, chamber) if choices.wide_angle else into_the_chamber),
        *front_end(brief, choices, chamber),
    ]
    return _with_the_shorter_leg_free(parts, plane)


def _first_diffuser(
    inlet: Section, wheel: Circle, brief: Brief, choices: Choices
) -> Diffuser | Transition:
    """Return the diffuser behind the test section.

    The efficient one slows the air nearly to the fan's speed, so the first corners lose less.
    """
    ratio = _FIRST_DIFFUSER
    if not choices.compact:
        to_the_fan = float(wheel.area / inlet.area) / _FAN_TRANSITION
        ratio = min(max(to_the_fan, ratio), _LONGEST_FIRST_DIFFUSER)
    return _by_ratio("First diffuser", inlet, ratio, brief, choices)


def _narrowed(section: Section, plane: str, stock: Stock) -> Section:
    """Narrow a section for an expanding corner, in the loop's plane alone if its shape allows."""
    if isinstance(section, Circle):
        return like(section, section.area / _EXPANSION, stock)
    side = "width" if plane == "horizontal" else "height"
    changed: dict[str, Any] = {side: stock.round_up(span(section, plane) / _EXPANSION)}
    return evolve(section, **changed)


def _corner(number: int, brief: Brief, plane: str, inlet: Section, outlet: Section) -> Corner:
    """Return a vaned corner.

    Slow, small vanes are below the range of the sheet's figures, and take the method's loss.
    """
    viscosity, width = brief.fluid.properties.kinematic_viscosity, span(inlet, plane)
    least = _SHEET_REYNOLDS * viscosity * inlet.area / (brief.speed * brief.test.area)
    chord = brief.stock.round_up(min(max(least, USUAL_CHORD * width), width / 2))
    return Corner(
        name=f"Corner {number}",
        outlet=None if outlet is inlet else outlet,
        vane="sheet" if chord >= least else None,
        chord=chord,
    )


def _with_the_shorter_leg_free(parts: list[Component], plane: str) -> list[Component]:
    """Leave the length of the shorter leg's diffuser free.

    It takes up the difference, which only makes it gentler.
    """
    names = [part.name for part in parts]
    overshoot = layout.closure(Chain(tuple(parts), plane=plane)).along
    index = names.index("Second diffuser" if overshoot > 0 else "First diffuser")
    return [*parts[:index], changes.apply(parts[index], {("length",): AUTO}), *parts[index + 1 :]]


def _suction(brief: Brief, choices: Choices, wheel: Circle, chamber: Section) -> list[Component]:
    stock, test = brief.stock, working_section(brief, choices)
    lip = stock.round_up(_LIP * chamber.hydraulic_diameter)
    return [
        Inlet(name="Inlet", inlet=chamber, radius=lip),
        *front_end(brief, choices, chamber),
        test,
        _transition("Diffuser", test.outlet or brief.test, wheel, stock, choices),
        Fan(name=FAN, length=stock.round_up(_FAN_LENGTH * wheel.diameter)),
        *_way_out(wheel, _EXIT_DIFFUSER, brief, choices),
    ]


def _blower(brief: Brief, choices: Choices, wheel: Circle, chamber: Section) -> list[Component]:
    stock, area = brief.stock, family(BLOWER).scaled(diameter=float(wheel.diameter)).mouth or 0.0
    # The mouth's width makes up for its rounded height, so that its area is still the fan's.
    height = stock.round_up(math.sqrt(area / _MOUTH_ASPECT))
    mouth = Rectangle(stock.nearest(area / height), height)
    duct = _OUTLET_DUCTS[choices.compact] * mouth.hydraulic_diameter
    way_out = _way_out(brief.test, _FIRST_DIFFUSER, brief, choices)
    return [
        Fan(
            name=FAN, inlet=wheel, outlet=mouth, length=stock.round_up(_SCROLL_LENGTH * wheel.width)
        ),
        Duct(name="Outlet duct", length=stock.round_up(duct)),
        *_wide_angle(brief, mouth, chamber),
        *front_end(brief, choices, chamber),
        working_section(brief, choices),
        *(way_out if brief.jet == "closed" else way_out[-1:]),
    ]


def _wide_angle(brief: Brief, inlet: Section, chamber: Section) -> list[Component]:
    """Return a screened diffuser, and the length of chamber that its last screen needs."""
    stock, ratio = brief.stock, chamber.area / inlet.area
    (mesh,), count = meshes(brief, chamber, 1), math.ceil((ratio - 1) / RATIO_PER_K / _SCREEN_K)
    growth = max(chamber.width - inlet.width, chamber.height - inlet.height)
    length = max(
        float(cone_length(inlet, chamber, _WIDE_HALF_ANGLE)),
        growth / (2 * math.tan(_BELOW_STALL * screened_stall(count, ratio) / 2)),
        # In a small tunnel, the wakes of one screen would reach the next.
        count * SCREEN_SPACING_WIRES * mesh.wire * (count > 1),
    )
    screens = (DiffuserScreen(wire=mesh.wire, mesh=mesh.wires),) * count
    name, length = "Wide-angle diffuser", stock.round_up(length)
    return [
        Diffuser(name=name, outlet=chamber, length=length, screens=screens),
        Duct(name="Chamber", length=gap_behind(mesh.wire, chamber, stock)),
    ]


def _way_out(inlet: Section, ratio: float, brief: Brief, choices: Choices) -> list[Component]:
    diffuser = _by_ratio("Exit diffuser", inlet, ratio, brief, choices)
    return [*[diffuser] * choices.exit_diffuser, Exit(name="Exit")]


def _by_ratio(
    name: str, inlet: Section, ratio: float, brief: Brief, choices: Choices
) -> Diffuser | Transition:
    outlet = like(inlet, ratio * inlet.area, brief.stock)
    return _transition(name, inlet, outlet, brief.stock, choices)


def _transition(
    name: str, inlet: Section, outlet: Section, stock: Stock, choices: Choices
) -> Diffuser | Transition:
    """Return a transition within the rules.

    No single wall may open faster than the whole cone's full angle, either.
    """
    half_angle = _HALF_ANGLES[choices.compact]
    walls = max(float(outlet.width - inlet.width), float(outlet.height - inlet.height))
    shortest = float(_SHORTEST_TRANSITION * outlet.hydraulic_diameter)
    length = max(shortest, walls / 2 / math.tan(2 * half_angle))
    if outlet.area < 1.05 * inlet.area:
        return Transition(name=name, outlet=outlet, length=stock.round_up(length))
    length = max(length, float(cone_length(inlet, outlet, half_angle)))
    return Diffuser(name=name, outlet=outlet, length=stock.round_up(length))
