"""Find how a circuit warms, and what holds its temperature."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, basis_named, check_single, optional, value
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.checks.heating import HEATING, heating_checks, unbounded_heating
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.heat import room_temperature
from tunnel.core.errors import argument, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.findings import Finding, breaches
from tunnel.core.records import Record, optional_key
from tunnel.core.units import SPEED, TEMPERATURE, TEMPERATURE_RISE, TIME, show
from tunnel.facility.facility import Facility
from tunnel.facility.plant import Plant
from tunnel.facility.resolve import resolve
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.parts import Cooler
from tunnel.physics.coil import WATER_RISE
from tunnel.report.blocks import Block, Heading, findings_section
from tunnel.report.content import heat as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies.heat.cooling import Choice, Cooling, Spells, cooling_for, textbook_cooling
from tunnel.studies.heat.warm_up import Drift, Run, WarmUp, warm_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RULES = (HEATING, "cooling", "coil", "dew-point")


@in_its_units
def heat(
    design: Design,
    *,
    runs: Sequence[tuple[Quantity, Quantity]] = (),
    hold: Quantity = None,
    cooler: Cooler | None = None,
    water_rise: Quantity = None,
    basis: str = EXPECTED,
) -> "HeatStudy":
    """Find how fast and how far a circuit warms, and the cooling that it needs.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    runs
        Pairs of a speed in m/s, which is 0 for a pause, and a duration in s.
    hold
        The temperature to find the cooling for, in K. By default it is the design's limit.
    cooler
        A cooler whose rating gives the loss of the one to use.
    water_rise
        The rise of the cooling water, in K. By default it is 5 K.
    basis
        With "expected", the heat is that of the design's facility. With "method" it is the textbook
        figure: the circuit as drawn, on the method's sum, with the efficiencies of its [heat]
        table.

    Returns
    -------
    HeatStudy
        The heat balance, the warm-up curve and each way to cool.

    Examples
    --------
    >>> study = tunnel.heat(tunnel.load("teaching-tunnel"), hold="25 degC", basis="method")
    >>> round(study.heat_load, -2), round(study.cooling.rise, 1)
    (4000.0, 5.0)
    """
    check_single(design)
    schedule = [
        Run(value("run", speed, SPEED, NOT_NEGATIVE), value("run", duration, TIME))
        for speed, duration in runs
    ]
    rise = None
    if hold is not None:
        room = room_temperature(design.circuit)
        rise = value("hold", hold, TEMPERATURE) - room
        above = f"is a temperature, and must be above the room's {show(room, TEMPERATURE)}"
        refuse(rise <= 0, f"{argument('hold')}: {above}")
    warming = optional("water_rise", water_rise, TEMPERATURE_RISE) or WATER_RISE
    # The steady figures of a schedule, and its cooling, are those of its fastest run.
    fastest = max((run.speed for run in schedule), default=0.0)
    asked = evolve(design, circuit=design.circuit.at(fastest)) if fastest else design
    design = design if design.circuit.has_speed else asked
    if rise is not None:
        asked = asked.changed({"heat.limit": rise})
    facility, vendors = facility_of(design, cooler=cooler)

    if basis_named(basis) == METHOD:
        study = warm_up(Plant(design=design), schedule, METHOD)
        textbook = Plant(design=evolve(asked, cases=()))
        is_wanted = rise is not None or textbook.at(basis=METHOD).is_too_warm
        needed = textbook_cooling(textbook, cooler, warming) if is_wanted else None
        taken = None
    else:
        sized = facility if asked == design else resolve(asked, facility.offers, cooler=cooler)
        is_wanted = rise is not None or sized.uncooled is not None
        needed = cooling_for(sized, cooler, warming) if is_wanted else None
        taken = facility.added_cooling if sized is facility else None
        study = warm_up(facility, schedule)
    return HeatStudy(
        **study.result.circuit.method_keys,
        **assessment(facility),
        **vendors.provenance,
        basis=study.basis,
        speed=study.point.speed,
        heat_load=float(study.balance.heat_load),
        wall_conductance=float(study.balance.wall_conductance),
        exchange_conductance=float(study.balance.exchange_conductance),
        cooler_duty=float(study.balance.cooler_duty),
        heat_capacity=float(study.balance.heat_capacity),
        rise=study.rise,
        time_constant=study.time_constant,
        limit=study.limit,
        time_to_limit=study.time_to_limit,
        curve=WarmUpCurve(tuple(study.times.tolist()), tuple(study.temperatures.tolist())),
        drift=tuple(study.drift()),
        cooling=_options(needed) if needed else None,
        findings=tuple(_findings(facility, study)),
        resolved=facility,
        warm_up=study,
        needed=needed,
        taken=taken,
    )


def _options(needed: Cooling) -> "CoolingOptions":
    vent = cooler = None
    if isinstance(choice := needed.vent, Choice):
        vent = VentOption(**_cost(choice), exchange=choice.exchange, flow=choice.exchanged_flow)
    if isinstance(choice := needed.cooler, Choice):
        cooler = CoolerOption(
            **_cost(choice),
            duty=choice.plant.cooler_duty,
            water_flow=choice.water_flow(needed.water_rise),
            estimated=choice.is_estimated,
            rows=choice.rows,
            coolant_temperature=choice.coolant_temperature,
        )
    return CoolingOptions(rise=needed.rise, exchange=vent, cooler=cooler, spells=needed.spells)


def _cost(choice: Choice) -> "CoolingCost":
    return CoolingCost(choice.added_loss, choice.added_power, choice.point.input_power)


def _findings(facility: Facility, study: WarmUp) -> list[Finding]:
    """Return the facility's findings on heat, or those of the schedule or the textbook."""
    calibrations = [one for one in facility.findings if one.rule == "calibration"]
    if study.basis == EXPECTED and not study.runs:
        return [one for one in facility.findings if one.rule in _RULES] + calibrations
    circuit = study.result.circuit
    too_warm = breaches(heating_checks(circuit, study.balance))
    return [*too_warm, *unbounded_heating(circuit, study.balance), *calibrations]


@frozen(eq=False)
class WarmUpCurve(Record):
    """The temperature through a run, or through a schedule of runs."""

    time: tuple[float, ...]
    """The times from the start, in s."""
    temperature: tuple[float, ...]
    """The total temperature at each, in K."""


@frozen(eq=False)
class CoolingCost(Record):
    """What a vent or a cooler costs to run."""

    added_loss: float
    """What it adds to the method's sum, in Pa."""
    added_power: float
    """What it adds to the electrical input, in W."""
    input_power: float
    """The electrical input with it, in W."""


@frozen(kw_only=True, eq=False)
class VentOption(CoolingCost):
    """The vent that holds the temperature."""

    exchange: float
    """The fraction of the flow that it exchanges with the room."""
    flow: float
    """The flow that it exchanges, in m³/s."""


@frozen(kw_only=True, eq=False)
class CoolerOption(CoolingCost):
    """The cooler that holds the temperature."""

    duty: float
    """The heat that it must remove, in W."""
    water_flow: float
    """The flow of cooling water, in m³/s."""
    estimated: bool
    """Whether its loss is our estimate, for want of a rating."""
    rows: int | None = optional_key()
    """The rows of a coil that is sized, or None for one that has a rating."""
    coolant_temperature: float | None = optional_key()
    """The temperature at which the water enters that coil, in K."""


@frozen(kw_only=True, eq=False)
class CoolingOptions(Record):
    """The three ways to hold a temperature."""

    rise: float
    """The rise to hold, in K over the room's temperature."""
    exchange: VentOption | None
    """The vent, or None if none serves."""
    cooler: CoolerOption | None
    """The cooler, or None if none serves."""
    spells: Spells
    """The runs and rests that need neither."""


@frozen(kw_only=True, eq=False, repr=False)
class HeatStudy(StudyResult, Assessment, ByMethod):
    """A circuit's heat balance, its warm-up and its cooling."""

    basis: str
    """The loss that the balance is on: "expected" or "method"."""
    speed: float
    """The test speed, or that of the fastest run, in m/s."""
    heat_load: float
    """The heat that enters the fluid, in W."""
    wall_conductance: float
    """The heat that the walls pass for each kelvin of rise, in W/K."""
    exchange_conductance: float
    """The heat that fresh air removes for each kelvin of rise, in W/K."""
    cooler_duty: float
    """The most heat that the coolers remove, in W."""
    heat_capacity: float
    """The heat capacity of the walls and the fluid, in J/K."""
    rise: float | None
    """The steady temperature over the room's, in K, or None if nothing removes the heat."""
    time_constant: float | None
    """The time constant of the warm-up, in s, or None if the circuit is insulated."""
    limit: float
    """The most rise that the design allows, in K."""
    time_to_limit: float | None
    """The time from the start to that rise, in s, or None if it is never reached."""
    curve: WarmUpCurve
    """The temperature against time."""
    drift: tuple[Drift, ...]
    """The working section's flow as the fluid warms."""
    cooling: CoolingOptions | None
    """The ways to cool it, or None if none is needed or asked for."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful about its heat."""
    _resolved: Facility
    _warm_up: WarmUp
    _needed: Cooling | None
    _taken: str | None  # the kind of cooling, of those shown, that the facility adds

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._resolved.design)
        yield from in_brief(self._resolved)
        is_textbook = self._warm_up.basis == METHOD
        yield Heading("As drawn, by the method" if is_textbook else "Warm-up, once built")
        yield from content.balance(self._warm_up)
        yield from content.drift(self._warm_up)
        yield from content.cooling(self._needed, self._taken)
        yield from findings_section(self.findings)

    def chart(self) -> "Figure":
        from tunnel.report.figures.heat import warm_up_curve

        return warm_up_curve(self._warm_up)
