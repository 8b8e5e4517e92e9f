"""Make a first design."""

from collections.abc import Iterator

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, optional, size, value
from tunnel.api.common.facility import ChosenFan, assessment, facility_of, losses_of
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.circuit.settings import Site
from tunnel.core.errors import about, argument, pick, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.records import python_only
from tunnel.core.units import LENGTH, POWER, SPEED, show
from tunnel.facility.facility import Facility
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import Losses
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.report.blocks import Block, Facts, Text, findings_section
from tunnel.report.content import new as content
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common import losses
from tunnel.studies.new.brief import Brief, Choices, rectangle
from tunnel.studies.new.drafts import Compromise, compromises, finished
from tunnel.studies.new.nearest import first_design

_SHELL = 0.05  # a share of the test section's diameter: a panel with its ribs
_THINNEST_SHELL = 0.01  # m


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
    """Lay out a first tunnel for a test section, a speed and a site.

    If no tunnel suits the room and the supply, the error gives the nearest that do.

    Parameters
    ----------
    width, height
        The sides of a rectangular test section, in m.
    speed
        The test speed, in m/s.
    diameter
        The size of a round test section, or of an octagon across its flats, in m.
    octagonal
        Whether the test section's corners are cut.
    length
        The test section's length, in m. By default it is 2.5 diameters, or 1.5 for an open jet.
    open_jet
        Whether the test section has no walls.
    circuit
        The layout: "closed", "open" or "blower".
    plane
        The plane of a loop: "horizontal" or "vertical". By default either may be taken.
    room
        The room's length, its width and optionally its height, in m.
    clearance
        The walking space all round, in m.
    max_power
        The most that the electrical supply gives, in W.

    Returns
    -------
    FirstDesign
        The `design`, with its losses, its fan and what was given up for the room.

    Examples
    --------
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
    facility, made = facility_of(design)[0], list(compromises(brief, sized.draft))
    assert facility.fan is not None
    choices = sized.draft.choices
    in_words = (evolve(one, choice=content.described(one.choice, choices)[0]) for one in made)
    return FirstDesign(
        **losses_of(facility),
        **assessment(facility),
        fan=ChosenFan.of(facility.fan),
        compromises=tuple(in_words),
        design=design,
        resolved=facility,
        choices=choices,
        made=made,
        brief=brief,
    )


def _test_section(
    width: Quantity, height: Quantity, diameter: Quantity, octagonal: bool
) -> Rectangle | Circle:
    """Return the test section that the arguments give.

    An octagon's diameter is across its flats.
    """
    stated = [one is not None for one in (width, height, diameter)]
    sides = f"{argument('width')} and {argument('height')}"
    either = f"give the test section's {sides}, or its {argument('diameter')}"
    refuse(stated not in ([True, True, False], [False, False, True]), either)
    if diameter is None:
        width, height = value("width", width, LENGTH), value("height", height, LENGTH)
        return rectangle(width, height, octagonal=octagonal)
    across = value("diameter", diameter, LENGTH)
    return rectangle(across, across, octagonal=True) if octagonal else Circle(across)


@frozen(kw_only=True, eq=False, repr=False)
class FirstDesign(StudyResult, Assessment, Losses):
    """A first design, with its losses and its facility."""

    fan: ChosenFan
    """The generic fan that drives it."""
    compromises: tuple[Compromise, ...]
    """What was given up for the sake of the room."""
    design: Design = python_only()
    """The design, which names its fan and has its cooling."""
    _resolved: Facility
    _choices: Choices
    _made: list[Compromise]
    _brief: Brief

    def blocks(self) -> Iterator[Block]:
        facility, test = self._resolved, self.design.circuit.working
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
        yield from content.compromises(self._made, self._choices)
        yield from findings_section(self.findings)

    def write(self, path: FileName, *, force: bool = False) -> None:
        """Write the design, with the reason for each part as a comment."""
        reasons = dict(content.REASONS)
        if (self._brief.kind, self._brief.jet) == ("open", "open"):
            reasons["Test section"] = content.SEALED_JET
        if self.design.value_of("fan.system_effect") is not None:
            reasons["Fan"] = content.ALLOWANCE
        heading = content.HEADING
        if self.compromises:
            done = "; ".join(one.choice.lower() for one in self.compromises)
            heading += f"\nTo fit the room: {done}."
        writer.save(self.design, self.guarded(path, force, design=True), heading, reasons)
