"""Size a convergent-divergent insert for a test section, and find the speed that it gives."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.chain import Part
from tunnel.circuit.inverse import speed_for_loss
from tunnel.circuit.solver import make_stream
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Check, Finding, at_least, at_most
from tunnel.core.records import Record
from tunnel.core.units import LENGTH, SPEED, show
from tunnel.fans.operation.installed_fans import install_fans
from tunnel.fans.performance.fan_group import FanGroup, Running
from tunnel.fans.selection.rating import pitched
from tunnel.fans.settings.criteria import Criteria
from tunnel.model.circuit import Circuit
from tunnel.parts import Duct, Grid, Nozzle, TestSection
from tunnel.parts.base.cones import cone_angle
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Circle, Rectangle, Section, side_ratio
from tunnel.parts.base.stock import Stock, in_steps

ASPECT_RATIOS = (1.5, 2.0)  # that Mokrani recommends, after Rebuffet
# Shares of the test section's length, as in the insert that Mokrani built.
_CONVERGENT_SHARE = 0.25
_MOST_THROAT_SHARE = 0.3
_AREA_RATIOS = (0.05, 0.98)
_TRIALS = 24


@frozen(kw_only=True)
class Wishes:
    """What the user fixes. The rest is chosen to fill the test section."""

    aspect_ratio: float | None = None
    convergent_length: float | None = None
    throat_length: float | None = None
    divergent_length: float | None = None
    grid: Grid | None = None
    fineness: int = 10  # the throat is cut to the stock's least step over this


@frozen(eq=False)
class InsertPiece(Record):
    """The convergent, the throat or the divergent of an insert."""

    name: str
    """Which piece it is."""
    length: float
    """Its length, in m."""
    cone_angle: float
    """The full angle of the cone that has the same areas, in radians."""
    side_angle: float
    """The mean slope of a side wall to the axis, in radians."""
    roof_angle: float
    """The mean slope of the roof and the floor to the axis, in radians."""


class Trial(NamedTuple):
    circuit: Circuit
    point: Running


@frozen(kw_only=True)
class Insert:
    """An insert in its tunnel. `circuit` runs at the speed that continuity promises."""

    bare: Circuit
    circuit: Circuit
    speed_at_same_pressure: float
    with_fan: Running | None = None
    best: Trial | None = None  # the throat that gives this fan's highest speed

    @property
    def place(self) -> Placement:
        return self.circuit.placements[self.circuit.working_index]

    @property
    def present_speed(self) -> float:
        return float(self.bare.solve().speed)

    @property
    def speed_at_same_flow(self) -> float:
        return float(self.circuit.set_speed)

    @property
    def added_loss(self) -> float:
        """What it adds to the circuit's loss at the same flow, in Pa."""
        return float(self.circuit.solve().pressure_loss - self.bare.solve().pressure_loss)

    @property
    def aspect_ratio(self) -> float:
        return float(1 / side_ratio(self.circuit.working.inlet))

    @property
    def pieces(self) -> list[InsertPiece]:
        pieces = []
        for part in self.place.pieces:
            changes = (part.outlet.width - part.inlet.width, part.outlet.height - part.inlet.height)
            walls = (math.atan(abs(float(change)) / 2 / part.length) for change in changes)
            name = part.name.removeprefix(self.place.name).strip(" ()")
            pieces.append(InsertPiece(name, float(part.length), float(cone_angle(part)), *walls))
        return pieces

    def to_build(self, best: bool) -> tuple[Circuit, str]:
        """Return the circuit to write, and what its speed rests on."""
        if best:
            if self.best is None:
                raise InputError(
                    f"{argument('best')} needs a fan's curve, and a throat that does not stall it"
                )
            return self.best.circuit, "the highest that the fan gives clear of stall."
        if self.with_fan is not None:
            return self.circuit.at(self.with_fan.speed), "that which the fan's curve gives."
        low = show(self.speed_at_same_pressure, SPEED, 3)
        return self.circuit, f"that of continuity. A fan that only holds its pressure gives {low}."

    @property
    def findings(self) -> list[Finding]:
        """The findings that concern the insert."""
        advice = "Mokrani recommends 1.5 to 2. Give --aspect-ratio."
        low, high = ASPECT_RATIOS
        limits = (at_least(low * 0.999, "info", advice), at_most(high * 1.001, "info", advice))
        shape = Check("throat-aspect", self.place.name, "Aspect ratio", self.aspect_ratio, limits)
        own = [
            one
            for one in self.circuit.solve().findings
            if one.component.startswith(self.place.name)
        ]
        rectangular = isinstance(self.circuit.working.inlet, Rectangle)
        return own + [one for one in [shape.finding()] if one and rectangular]


def study(
    circuit: Circuit,
    target: float | None,
    wishes: Wishes,
    fans: FanGroup | None,
    criteria: Criteria,
    present: float | None = None,
) -> Insert:
    """Size an insert for a `target` in m/s, or with no target assess the design's own.

    The speed with no insert is that which a fan's curve gives, or `present`, or the design's.
    """
    bare = without_insert(circuit)
    if fans is not None:
        fans = pitched(install_fans({"": bare}, fans, criteria)).group
        present = settles_at(bare, fans, criteria).speed
    if present is not None:
        bare = bare.at(present)
    if target is not None:
        circuit = with_insert(bare, throat_area_for(bare, target), wishes)
    elif _working(circuit, Nozzle):
        circuit = circuit.at(bare.solve().stream.velocity_in(circuit.working.inlet.area))
    else:
        raise InputError(
            f"the design has no insert yet. Give the speed wanted with {argument('target')}."
        )
    insert = assess(bare, circuit)
    if fans is None:
        return insert
    with suppress(InputError):  # the fan may have no stable point with so narrow a throat
        insert = evolve(insert, with_fan=settles_at(circuit, fans, criteria))
    return evolve(insert, best=best_throat(bare, wishes, fans, criteria))


def without_insert(circuit: Circuit) -> Circuit:
    """Return the bare tunnel, at the same mass flow."""
    refuse(not circuit.has_test_section, "the design has no test section to put an insert in")
    if (insert := _working(circuit, Nozzle)) is None:
        return circuit
    (index, place, nozzle), parts = insert, circuit.named_components()
    parts[index] = TestSection(
        name=place.name,
        inlet=nozzle.inlet,
        length=place.length,
        model=nozzle.model,
        working_section=nozzle.working_section,
        roughness=nozzle.roughness,
        material=nozzle.material,
    )
    speed = circuit.solve().stream.at(place.inlet).velocity
    return evolve(circuit.at(speed), components=tuple(parts))


def throat_area_for(bare: Circuit, target: float) -> float:
    """Return the area in m² that gives a speed in m/s by continuity, if the fan holds its flow."""
    present = bare.solve()
    if target <= present.speed:
        raise InputError(f"the target must be above the present {show(present.speed, SPEED)}")
    area = float(bare.working.inlet.area)
    at_target = make_stream(bare.at(target), None)
    if bare.is_compressible:
        return float(area * present.stream.choking_area / at_target.choking_area)
    return float(area * present.speed / target)


def assess(bare: Circuit, circuit: Circuit) -> Insert:
    """Bracket an insert's speed: a real fan holds neither its flow nor its pressure."""
    present = float(bare.solve().pressure_loss)
    speed = speed_for_loss(circuit, present)
    return Insert(bare=bare, circuit=circuit, speed_at_same_pressure=speed)


def best_throat(bare: Circuit, wishes: Wishes, fans: FanGroup, criteria: Criteria) -> Trial | None:
    """Find the fastest throat that keeps the fan clear of stall, in three ever finer searches."""
    host = float(bare.working.inlet.area)

    def trials(ratios: np.ndarray) -> Iterator[tuple[float, Trial]]:
        for ratio in ratios:
            # A throat that chokes, cannot hold the model or stalls the fan is no candidate.
            with suppress(InputError):
                circuit = with_insert(bare.at(1.0), float(ratio) * host, wishes)
                point = settles_at(circuit, fans, criteria)
                if point.stall_margin is None or point.stall_margin >= criteria.stall_margin:
                    yield float(ratio), Trial(circuit.at(point.speed), point)

    low, high = _AREA_RATIOS
    best = None
    for count in (_TRIALS, 9, 9):
        found = list(trials(np.linspace(low, high, count)))
        if found:
            centre, best = max(found, key=lambda pair: pair[1].point.speed)
            step = (high - low) / (count - 1)
            low, high = max(centre - step, _AREA_RATIOS[0]), min(centre + step, _AREA_RATIOS[1])
    return best


def with_insert(bare: Circuit, area: float, wishes: Wishes) -> Circuit:
    """Put an insert in the test section, under its name. A duct takes any length that is left."""
    working, parts = _working(bare, TestSection), bare.named_components()
    assert working is not None
    index, place, host = working
    refuse(host.open_jet or host.outlet is not None, "an insert needs closed, parallel walls")
    room = float(place.length)
    throat = _throat(place.inlet, area, wishes, bare.stock)

    convergent = wishes.convergent_length or bare.stock.nearest(_CONVERGENT_SHARE * room)
    widest = float(max(throat.width, throat.height))
    chamber = wishes.throat_length or bare.stock.nearest(min(widest, _MOST_THROAT_SHARE * room))
    divergent = wishes.divergent_length or round(room - convergent - chamber, 9)
    spare = round(room - convergent - chamber - divergent, 9)
    refuse(
        divergent <= 0 or spare < 0, f"the insert must fit in {show(room, LENGTH)} of test section"
    )

    parts[index] = Nozzle(
        name=place.name,
        inlet=host.inlet,
        throat=throat,
        convergent_length=convergent,
        throat_length=chamber,
        divergent_length=divergent,
        grid=wishes.grid,
        model=host.model,
        working_section=True,
        roughness=host.roughness,
        material=host.material,
        wall_thickness=host.wall_thickness,
        stiffener_spacing=host.stiffener_spacing,
    )
    if spare > 0:
        rest = Duct(
            name=f"{place.name}, rest",
            length=spare,
            **host.wall_keys,
        )
        parts.insert(index + 1, rest)
    circuit = evolve(bare, components=tuple(parts))
    return circuit.at(bare.solve().stream.velocity_in(throat.area))


def _working(circuit: Circuit, cls: type[Part]) -> tuple[int, Placement, Part] | None:
    """Return the working section, if it is of this kind."""
    working = circuit.placements[circuit.working_index]
    return next((found for found in circuit.each(cls) if found[1] is working), None)


def _throat(host: Section, area: float, wishes: Wishes, stock: Stock) -> Section:
    """Return a throat of an area in m², long side along the host's, by default near 1.6 to 1."""
    aspect_ratio, step = wishes.aspect_ratio, stock.least_step / wishes.fineness
    if isinstance(host, Circle):
        refuse(aspect_ratio is not None, "a round test section takes a round throat")
        return Circle(in_steps(math.sqrt(4 * area / math.pi), step, round))
    longest, shortest = float(max(host.width, host.height)), float(min(host.width, host.height))
    if aspect_ratio is None:
        aspect_ratio = min(max(1.6, area / shortest**2), longest**2 / area)

    def cut(side: float, wall: float) -> float:
        """Round a side, unless it is the host's own to within that rounding."""
        return wall if abs(side - wall) < step / 2 else in_steps(side, step, round)

    long = cut(math.sqrt(area * aspect_ratio), longest)
    short = cut(area / long, shortest)
    return Rectangle(long, short) if host.width > host.height else Rectangle(short, long)


def settles_at(circuit: Circuit, fans: FanGroup, criteria: Criteria) -> Running:
    """Return where fans run in a circuit, at the shaft speed that their drive is set for."""
    return install_fans({"": circuit}, fans, evolve(criteria, confidence=None)).settles_at(
        fans.lead.curve.set_ratio
    )
