"""The bill of materials: what to order for each part."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Real
from tunnel.core.units import FLOW, FRACTION, HEAT, INCH, SMALL_LENGTH, TEMPERATURE, show, show_rpm
from tunnel.facility.facility import Facility
from tunnel.fans.settings.cost import INVERTER, MOTOR
from tunnel.parts import Cooler, Filter, Honeycomb, PerforatedPlate, Screen, Silencer, Vent
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Rectangle, widened
from tunnel.parts.base.sheets import Sheet
from tunnel.studies.workshop.lengths import bar_name, section_size, size
from tunnel.studies.workshop.parts import LIP, SPIRES, VANES, WALLS, Cutting, Part
from tunnel.studies.workshop.records import BillItem
from tunnel.studies.workshop.walls import SizedWall

SQUARE_METRES, METRES, EACH = "m2", "m", "each"
STIFFENERS = "stiffeners"
_BOUGHT_WHOLE = ("valve", "fitting", "loss", "fitted_loss")


class Line(NamedTuple):
    """A line of the bill, before it is given its part."""

    item: str
    description: str
    quantity: float = 1.0
    unit: str = EACH
    mass: float | None = None


class Stock(NamedTuple):
    """All that is cut from one thickness of one material, in SI."""

    sheet: Sheet
    thickness: float
    area: float

    @property
    def mass(self) -> float:
        return self.sheet.mass_of(self.area, self.thickness)

    @property
    def least_sheets(self) -> int | None:
        """The number of stock sheets that have its area, or None if it is laid up."""
        return math.ceil(self.area / math.prod(self.sheet.size)) or None


def bill_of(parts: Sequence[Part], facility: Facility) -> list[BillItem]:
    """Return the bill, part by part, with any prices that the design gives."""
    found: list[BillItem] = []
    fans = iter(_fans(facility))
    for part in parts:
        lines = [*map(_cut, part.cuttings), *_walls(part), *_inside(part, facility)]
        lines += next(fans, []) if part.place.component.drives else []
        found += _items(part.number, part.place.name, lines)
    for lines in fans:  # a design may have a fan, and no section for it
        found += _items(None, "Fan", lines)
    if (cost := facility.design.cost) is None:
        return found
    return [
        evolve(one, unit_price=cost.price_of("item", one.item)) if one.unit == EACH else one
        for one in found
    ]


def stock_needed(parts: Sequence[Part]) -> list[Stock]:
    """Return the sheet to order, by material and thickness."""
    areas = defaultdict[tuple[Sheet, float], float](float)
    for cutting in (one for part in parts for one in part.cuttings):
        areas[cutting.sheet, cutting.thickness] += cutting.area
    found = [Stock(sheet, thickness, area) for (sheet, thickness), area in areas.items()]
    return sorted(found, key=lambda one: (one.sheet.grade, one.thickness))


def beyond_the_walls(bill: Iterable[BillItem]) -> list[BillItem]:
    """Return the lines that are neither a wall's sheet nor its stiffeners."""
    return [one for one in bill if one.item not in (WALLS, STIFFENERS)]


def screen_cloth(screen: Screen) -> str:
    """Describe a screen as its cloth is ordered."""
    if screen.wire is None or screen.wire_pitch is None or screen.porosity is None:
        stated = f"K = {screen.k:g}" if screen.porosity is None else _open(screen.porosity)
        return f"Woven cloth, {stated}, whose wire is not stated"
    mesh, pitch = show(INCH / screen.wire_pitch, digits=3), show(screen.wire_pitch, SMALL_LENGTH, 3)
    wire = show(screen.wire, SMALL_LENGTH, 3)
    return f"{mesh} mesh ({pitch} pitch), {wire} wire, {_open(screen.porosity)}"


def _items(number: int | None, name: str, lines: Iterable[Line]) -> list[BillItem]:
    return [BillItem(number=number, name=name, **line._asdict()) for line in lines]


def _cut(cutting: Cutting) -> Line:
    stock = cutting.sheet.named(cutting.thickness)
    if cutting.purpose in (WALLS, LIP):
        formed = ", moulded or spun" * (not cutting.patterns)
        return Line(WALLS, stock + formed, cutting.area, SQUARE_METRES, cutting.mass)
    if cutting.purpose == SPIRES:
        face = cutting.patterns[0]
        what = f"Triangles of {size(*face.size)} with splitters, cut from {stock}"
        return Line(SPIRES, what, face.pieces, EACH, cutting.mass)
    count = sum(one.pieces for one in cutting.patterns)
    length, span = (
        max(sides) for sides in zip(*(one.size for one in cutting.patterns), strict=True)
    )
    blanks = f"blanks of {'up to ' * (len(cutting.patterns) > 1)}{size(length, span)}"
    return Line(VANES, f"Rolled from {stock}, in {blanks}", count, EACH, cutting.mass)


def _walls(part: Part) -> Iterator[Line]:
    for wall in part.walls:
        place = wall.shell.place
        if wall.build is None:
            what = f"{wall.material.replace('_', ' ').capitalize()}, to be designed"
            yield Line(WALLS, what, float(place.wall_area), SQUARE_METRES)
        else:
            yield _stiffeners(wall)
        if place.lining is not None:
            what = f"{size(float(place.lining))} of absorbent, behind a perforated facing"
            yield Line("lining", what, float(place.wall_area), SQUARE_METRES)


def _stiffeners(wall: SizedWall) -> Line:
    """Return the hoops round a part, with one at each end as its flange."""
    place, build = wall.shell.place, wall.build
    assert build is not None
    bar, count = build.bar, build.bays + 1
    behind = float(place.lining or 0.0) + build.thickness + (bar.depth / 2 if bar else 0.0)
    start, end = (float(widened(one, behind).perimeter) for one in (place.inlet, place.outlet))
    made = place.component.contour(np.linspace(0, 1, count))
    length = float(np.sum(start + made * (end - start)))
    what = f"{count} hoops of {bar_name(bar) if bar else 'a section to be designed'}"
    return Line(STIFFENERS, what, length, METRES, bar.mass * length if bar else None)


def _inside(part: Part, facility: Facility) -> Iterator[Line]:
    if (row := part.cascade) is not None and not row.is_rolled:
        span = 2 * float(row.half_spans().max())
        form = row.form.replace("_", "-").capitalize()
        yield Line(VANES, f"{form}, of chord {size(row.vane.chord)}, {size(span)} long", row.number)
    if (spires := part.spires) is not None:
        cubes = f"Cubes of {size(spires.block)}, at a pitch of {size(spires.block_pitch)}"
        yield Line("floor blocks", cubes, spires.blocks_across * spires.blocks_along)
    for piece in part.place.pieces:
        if line := _bought(piece, facility):
            yield line


def _bought(piece: Placement, facility: Facility) -> Line | None:
    """Return the line of a part that is bought, or None if it is only a wall."""
    part, face = piece.component, section_size(piece.inlet)
    area, deep = float(piece.inlet.area), f"{size(float(piece.length))} deep"
    is_an_octagon = isinstance(piece.inlet, Rectangle) and piece.inlet.chamfer
    if piece.piece_of and isinstance(part, Screen) and is_an_octagon:
        face = f"about {face}"  # part way between two shapes, the octagon is only of like area
    match part:
        case Screen():
            return Line("screen", f"{screen_cloth(part)}, to fill {face}", area, SQUARE_METRES)
        case Honeycomb():
            what = f"Cells of {show(part.cell, SMALL_LENGTH, 3)}, {deep}, to fill {face}"
            return Line("honeycomb", what, area, SQUARE_METRES)
        case PerforatedPlate():
            holes = "" if part.hole is None else f", holes of {show(part.hole, SMALL_LENGTH, 3)}"
            share = f"K = {part.k:g}" if part.porosity is None else _open(part.porosity)
            return Line("perforated plate", f"{share}{holes}, to fill {face}", area, SQUARE_METRES)
        case Cooler():
            return Line("cooler", f"{_coil(part, facility)}, with a face of {face}")
        case Silencer():
            share = "" if part.porosity is None else f", {_open(part.porosity)}"
            splitters = f"Splitters {size(float(part.thickness))} thick and {deep}{share}"
            return Line("silencer", f"{splitters}, to fill {face}")
        case Filter():
            return Line("filter", f"A bank with a face of {face}")
        case Vent():
            flow = show(part.exchange * facility.rated.flow, FLOW, 2)
            share = show(part.exchange, FRACTION, 3)
            return Line("vent", f"Adjustable slots in and out, for {share} of the flow, or {flow}")
    if part.kind in _BOUGHT_WHOLE:
        count = float(getattr(part, "count", 1))
        return Line(part.kind.replace("_", " "), f"For a duct of {face}", count)
    return None


def _open(porosity: Real) -> str:
    return f"{show(porosity, FRACTION, 2)} open"


def _coil(cooler: Cooler, facility: Facility) -> str:
    duty = cooler.duty or (facility.cooler_duty if cooler.rows else 0.0)
    what = f"A coil for {show(duty, HEAT, 3)}" if duty else "A coil whose duty is not stated"
    if cooler.rows is None or cooler.coolant_temperature is None:
        return what
    water = show(cooler.coolant_temperature, TEMPERATURE, 3)
    return f"{what}, of {cooler.rows:g} rows on water at {water}"


def _fans(facility: Facility) -> Iterator[list[Line]]:
    """Yield the fans of each section, with their motors and their drives."""
    if (fans := facility.fans) is None:
        yield from ([Line("fan", "None is chosen")] for _ in facility.circuit.fans)
        return
    for section in fans.group.sections:
        curve, drive, count = section.curve, section.drive, section.bank.size
        wheel = "" if curve.diameter is None else f", wheel {size(curve.diameter)}"
        rpm = curve.rpm and curve.rpm * section.speed_ratio(fans.top_ratio)
        speed = "" if rpm is None else f", for up to {show_rpm(rpm)}"
        lines = [Line("fan", f"{curve.name}{wheel}{speed}", count)]
        lines.append(Line(MOTOR, "Not known" if drive is None else str(drive.motor), count))
        if fans.variable and not section.fixed_speed and (drive is None or drive.motor.poles):
            rating = "its motor" if drive is None else drive.motor.size
            lines.append(Line(INVERTER, f"A variable-speed drive for {rating}", count))
        if drive is not None and drive.transmission:
            lines.append(Line(drive.transmission, "From the motor to the fan", count))
        yield lines
