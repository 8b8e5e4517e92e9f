"""Make a first design, and save any design."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attrs import frozen

from tunnel.api.common.arguments import Quantity, check_single, optional, size, value
from tunnel.api.common.facility import design_figures, facility_of
from tunnel.api.common.result import Answer
from tunnel.circuit.settings import Site
from tunnel.core.errors import InputError, about, argument, pick, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.records import pluck
from tunnel.core.units import LENGTH, POWER, SPEED, show
from tunnel.facility.facility import Facility
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.report.blocks import Block, Facts, Text, findings_section
from tunnel.report.content import new as content
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common import losses
from tunnel.studies.new.brief import Brief, rectangle
from tunnel.studies.new.drafts import Measure, Sized, finished, measures
from tunnel.studies.new.nearest import first_design

_SHELL = 0.05  # of the test section's diameter: a panel with its ribs
_THINNEST_SHELL = 0.01  # m


def save(design: Design, path: FileName, *, force: bool = False) -> None:
    """Write a design file. One that it was read from is replaced only with `force`.

    >>> tunnel.save(tunnel.load("open-tunnel").changed({"speed": 30.0}), "slower.toml")
    >>> tunnel.load("slower.toml").solve().speed
    30.0
    """
    check_single(design)
    if not force and Path(path).resolve() in [source.resolve() for source in design.paths]:
        raise InputError(f"{path}: the design was read from it. To replace it, give force=True.")
    writer.save(design, Path(path))


def new_design(
    width: Quantity = None,
    height: Quantity = None,
    speed: Quantity = None,
    *,
    diameter: Quantity = None,
    octagonal: bool = False,
    length: Quantity = None,
    open_jet: bool = False,
    circuit: str = "closed",
    plane: str | None = None,
    room: Quantity = None,
    clearance: Quantity = None,
    max_power: Quantity = None,
) -> "FirstDesign":
    """Make a "closed", an "open" or a "blower" tunnel for a test section and a speed.

    If none fits the `room` and the supply's `max_power`, the error gives the nearest that do.

    >>> first = tunnel.new_design(0.8, 0.6, 45.0, room=(15, 6))
    >>> round(first.design.solve().flow, 1), first.size.length < 15
    (21.6, True)
    """
    refuse(speed is None, f"give {argument('speed')}")
    test = _test_section(width, height, diameter, octagonal)
    sides = dict(zip(("length", "width", "height"), size("room", room) or (), strict=False))
    wall = max(float(f"{_SHELL * test.hydraulic_diameter:.1g}"), _THINNEST_SHELL)
    kind = pick("circuit", circuit, ("closed", "open", "suction", "blower"))
    with about(argument("plane")):
        refuse(plane is not None and kind != "closed", "only a closed circuit has one")
    brief = Brief(
        test=test,
        speed=value("speed", speed, SPEED),
        kind="open" if kind == "suction" else kind,
        jet="open" if open_jet else "closed",
        length=optional("length", length, LENGTH),
        plane=plane and pick("plane", plane, ("horizontal", "vertical")),
        clearance=optional("clearance", clearance, LENGTH, NOT_NEGATIVE),
        site=Site(**sides, wall=wall, max_power=optional("max_power", max_power, POWER)),
    )
    sized = first_design(brief)
    design = finished(sized)
    return FirstDesign(
        design, facility_of(design)[0], sized, list(measures(brief, sized.draft)), brief
    )


def _test_section(
    width: Quantity, height: Quantity, diameter: Quantity, octagonal: bool
) -> Rectangle | Circle:
    """An octagon's diameter is across its flats."""
    stated = [one is not None for one in (width, height, diameter)]
    sides = f"{argument('width')} and {argument('height')}"
    either = f"give the test section's {sides}, or its {argument('diameter')}"
    refuse(stated not in ([True, True, False], [False, False, True]), either)
    if diameter is None:
        width, height = value("width", width, LENGTH), value("height", height, LENGTH)
        return rectangle(width, height, octagonal=octagonal)
    across = value("diameter", diameter, LENGTH)
    return rectangle(across, across, octagonal=True) if octagonal else Circle(across)


@frozen(eq=False, repr=False)
class FirstDesign(Answer):
    design: Design
    _facility: Facility
    _sized: Sized
    _measures: list[Measure]
    _brief: Brief

    def _what(self, measure: Measure) -> str:
        return content.described(measure.choice, self._sized.draft.choices)[0]

    def figures(self) -> dict[str, Any]:
        return {
            "fan": pluck(self._facility.fan, "name diameter rpm motor_power input_power"),
            "compromises": [one._replace(choice=self._what(one)) for one in self._measures],
            **design_figures(self._facility),
        }

    def blocks(self) -> Iterator[Block]:
        facility, test = self._facility, self.design.circuit.working
        assert facility.fan is not None
        figures = {
            "Test section": f"{test.inlet}, {show(test.length, LENGTH, 3)} long",
            **dict(losses.headline(self.design.solve(), facility.expected.heat)),
            **dict(shared.key_facts(facility)),
            "Motor and drive": f"{facility.fan.motor_label}; {facility.fan.drive_label}",
        }
        yield losses.title(self.design)
        yield Text(shared.verdict(facility), "verdict")
        yield Facts(list(figures.items()))
        yield from content.compromises(self._measures, self._sized.draft.choices)
        yield from findings_section(self.findings)

    def write(self, path: FileName, *, force: bool = False) -> None:
        """With the reason for each part as a comment."""
        reasons = dict(content.REASONS)
        if (self._brief.kind, self._brief.jet) == ("open", "open"):
            reasons["Test section"] = content.SEALED_JET
        if self.design.value_of("fan.system_effect") is not None:
            reasons["Fan"] = content.ALLOWANCE
        heading = content.HEADING
        if self._measures:
            done = "; ".join(self._what(one).lower() for one in self._measures)
            heading += f"\nTo fit the room: {done}."
        writer.save(self.design, self.guarded(path, force, design=True), heading, reasons)
