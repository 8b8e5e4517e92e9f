"""The figures of a fan study: its duty, and each fan that passes or is rejected."""

from attrs import frozen

from tunnel.core.findings import Finding
from tunnel.core.records import Keyed, Record, optional_key
from tunnel.fans.drives.drive import BELT, GEARBOX
from tunnel.fans.performance.fan_group import Running
from tunnel.fans.performance.noise import Sound
from tunnel.fans.selection.clauses import Clause, clauses_of_rejected
from tunnel.fans.selection.purchase import Rival
from tunnel.fans.selection.selection import Rejection, Selection
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.fans.settings.criteria import Criteria


@frozen(kw_only=True, eq=False)
class FanDuty(Record):
    """What the fans must give together."""

    flow: float
    """The volume flow at their inlet, in m³/s."""
    pressure: float
    """The total pressure with the margin, in Pa."""
    density: float
    """The density at their inlet, in kg/m³."""
    head: float
    """That pressure, in m of the air."""
    margin: float
    """The fraction that is added to the method's sum."""
    confidence: float | None
    """The chance of reaching the speed from which the margin was set, if it was."""
    static_pressure: float | None = optional_key()
    """A duty's static pressure with the margin, in Pa. `pressure` is then the best fan's."""


@frozen(kw_only=True, eq=False)
class MokraniSpeed(Record):
    """One fan's specific speed, with the flow in m³/s and the head in m."""

    rpm: float
    """The synchronous speed of a two-pole motor, at which it is taken, in rpm."""
    n_s: float
    """The specific speed."""
    axial_band: tuple[float, float]
    """The shaft speeds between which the duty calls for an axial fan, in rpm."""


@frozen(eq=False)
class PartLoad(Record):
    """What a fan draws at part speed."""

    share: float
    """The test speed, as a fraction of the design's."""
    input_power: float | None
    """The electrical input on the expected loss, in W, or None if the fan cannot hold it."""


@frozen(eq=False)
class FanSound(Record):
    """The sound power of all the fans, in dB re 1 pW."""

    levels: Keyed[float]
    """The level in each octave, by its centre frequency in Hz."""
    a_weighted: float
    """The A-weighted level."""
    blade_frequency: float | None
    """The frequency at which the blades pass, in Hz, if their number is known."""
    band: tuple[float, float]
    """The range in which the A-weighted level is likely to lie."""


@frozen(kw_only=True, eq=False)
class FanCase(Record):
    """Where a fan runs in one of the design's cases, with the margin."""

    name: str
    """The case's name."""
    flow: float
    """The volume flow of all the fans, in m³/s."""
    pressure: float
    """The total pressure of all the fans, in Pa."""
    stall_margin: float | None
    """The fraction by which the flow is above that at stall."""
    rpm: float | None
    """The shaft speed, in rpm."""
    shaft_power: float | None
    """The shaft power of one fan, in W."""


@frozen(kw_only=True, eq=False)
class RankedFan(Record):
    """A fan that passes, in its hardest case. What its curve does not give is None."""

    name: str
    """The vendor's name for it, or that of its generic family."""
    diameter: float | None
    """The wheel's diameter, in m."""
    rpm: float | None
    """The shaft speed, in rpm."""
    specific_speed: float | None
    """The dimensionless specific speed of one fan."""
    pressure: float
    """The total pressure that all the fans must give, with the margin, in Pa."""
    efficiency: float | None
    """The total efficiency, as a fraction."""
    shaft_power: float | None
    """The shaft power of one fan, in W."""
    motor_power: float | None
    """The rating of one fan's motor, in W."""
    tip_speed: float | None
    """The highest speed of the blades' tips in any case, in m/s."""
    stall_margin: float | None
    """The least fraction, in any case, by which the flow is above that at stall."""
    input_power: float | None
    """The electrical input of all the fans, in W."""
    notes: tuple[str, ...]
    """What was assumed of it."""
    quoted: tuple[str, ...]
    """The names of the figures that are its vendor's. The rest are our estimates."""
    changes: tuple[str, ...]
    """The names of the parts that are reshaped for it."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful with it in this circuit."""
    flow: float
    """The volume flow of all the fans, in m³/s."""
    junction_loss: float
    """The loss where the fans meet the circuit, in Pa."""
    torque: float | None
    """The torque on one shaft, in N·m."""
    density: float
    """The density at the inlet, in kg/m³."""
    compressibility: float
    """The work on each m³ of air over the pressure rise."""
    generic: bool
    """Whether it is a generic model, and not a product."""
    blade_angle: float | None
    """The angle of adjustable blades, in radians."""
    chance: float | None
    """The probability that the built tunnel reaches its speed, in the hardest case."""
    margin: float
    """The fraction that its duty adds to the method's sum."""
    count: int
    """The number of identical fans."""
    drive: str
    """How its speed is set: "variable", or "direct" from the mains."""
    belt: bool | None
    """Whether a belt drives it."""
    gearbox: bool | None
    """Whether a gearbox drives it."""
    full_load_current: float | None
    """One motor's current at its rating, in A: an estimate."""
    poles: int | None
    """The motor's number of poles. An electronically commutated one has none."""
    efficiency_class: str | None
    """The efficiency class of a standard motor, such as "IE3"."""
    part_load: tuple[PartLoad, ...]
    """The input at the design's speed, and at three lower ones."""
    fan_energy_index: float | None
    """The Fan Energy Index of AMCA 208."""
    best_efficiency: float | None
    """The efficiency from wire to air at its best point, as the EU reckons it."""
    eu_minimum: float | None
    """The least such efficiency that the EU allows, or None outside the regulation's scope."""
    meets_eu: bool | None
    """Whether it meets that minimum."""
    sound: FanSound | None
    """Its sound power."""
    yearly_energy: float | None
    """The energy of a year's use, in J."""
    yearly_cost: float | None
    """The cost of that energy."""
    price: float | None
    """The price of all the fans, as the user or the vendor gave it."""
    whole_price: float | None
    """That price, with those that the user gave for its drive and its new casing."""
    missing_prices: tuple[str, ...]
    """What it needs and has no price for: "fan" or "casing"."""
    life_cycle_cost: float | None
    """The whole price, with the present value of the energy."""
    compliance: tuple[Clause, ...]
    """How it stands against each clause of the specification."""
    cases: tuple[FanCase, ...]
    """Where it runs in each case."""


@frozen(eq=False)
class RejectedFan(Record):
    """A fan that does not pass."""

    name: str
    """The vendor's name for it, or that of its generic family."""
    diameter: float | None
    """The wheel's diameter, in m."""
    reason: str
    """The limits that it misses."""
    compliance: tuple[Clause, ...] = ()
    """How a vendor's fan stands against each clause that can be judged."""


@frozen(kw_only=True, eq=False)
class Recommendation(Record):
    """The bid to buy: the first vendor's fan of the ranking."""

    name: str
    """The vendor's name for it."""
    reason: str
    """Why, in words."""
    failed_clauses: tuple[str, ...]
    """The clauses of the specification that it fails, if any."""
    conditions: tuple[str, ...]
    """What to settle before ordering."""
    rivals: tuple[Rival, ...]
    """The other bids that pass, and what would put each first."""


def fan_duty(selection: Selection) -> FanDuty:
    """Return the duty of the circuit as drawn."""
    duty = selection.drawn_duty
    return FanDuty(
        flow=duty.flow,
        pressure=duty.pressure,
        density=duty.density,
        head=duty.head,
        margin=selection.criteria.margin,
        confidence=selection.confidence,
        static_pressure=selection.static_pressure,
    )


def mokrani_speed(selection: Selection) -> MokraniSpeed:
    """Return Mokrani's specific speed for one fan's share of that duty."""
    share, rpm = selection.drawn_share, selection.two_pole_rpm
    return MokraniSpeed(rpm=rpm, n_s=share.mokrani_specific_speed(rpm), axial_band=share.axial_band)


def ranked_fan(appraisal: Appraisal) -> RankedFan:
    """Return everything that a buyer weighs about one fan."""
    fan, rules, money = appraisal.fan, appraisal.compliance, appraisal.economics
    drive, point = fan.drive, fan.point
    return RankedFan(
        name=fan.name,
        diameter=fan.diameter,
        rpm=fan.rpm,
        specific_speed=fan.specific_speed,
        pressure=fan.pressure,
        efficiency=fan.efficiency,
        shaft_power=fan.shaft_power,
        motor_power=fan.motor_power,
        tip_speed=fan.tip_speed,
        stall_margin=fan.stall_margin,
        input_power=fan.input_power,
        notes=tuple(fan.notes),
        quoted=tuple(fan.quoted),
        changes=tuple(fan.changes),
        findings=tuple(fan.findings),
        flow=point.flow,
        junction_loss=point.junction_loss,
        torque=point.lead.torque,
        density=point.lead.density,
        compressibility=point.lead.compressibility,
        generic=fan.curve.generic,
        blade_angle=fan.curve.blade_angle,
        chance=appraisal.chance,
        margin=fan.margin,
        count=fan.bank.size,
        drive="variable" if fan.variable else "direct",
        belt=drive.transmission == BELT if drive else None,
        gearbox=drive.transmission == GEARBOX if drive else None,
        full_load_current=drive.full_load_current if drive else None,
        poles=drive.motor.poles if drive else None,
        efficiency_class=drive.motor.efficiency_class if drive and not drive.motor.quoted else None,
        part_load=tuple(PartLoad(*pair) for pair in appraisal.part_loads.items()),
        fan_energy_index=rules.fan_energy_index,
        best_efficiency=rules.best_efficiency,
        eu_minimum=rules.eu_minimum,
        meets_eu=rules.meets_eu,
        sound=_sound(fan.sound),
        yearly_energy=money.yearly_energy,
        yearly_cost=money.yearly_cost,
        price=money.price,
        whole_price=money.whole_price,
        missing_prices=money.missing_prices,
        compliance=appraisal.clauses,
        life_cycle_cost=money.life_cycle_cost,
        cases=tuple(map(_case, fan.points)),
    )


def rejected_fan(rejection: Rejection, criteria: Criteria) -> RejectedFan:
    """Return why a fan does not pass."""
    curve = rejection.curve
    judged = () if curve.generic else clauses_of_rejected(rejection, criteria)
    return RejectedFan(curve.name, curve.diameter, rejection.reason, judged)


def _sound(sound: Sound | None) -> FanSound | None:
    if sound is None:
        return None
    return FanSound(Keyed(sound.levels), sound.a_weighted, sound.blade_frequency, sound.band)


def _case(point: Running) -> FanCase:
    return FanCase(
        name=point.case,
        flow=point.flow,
        pressure=point.pressure,
        stall_margin=point.stall_margin,
        rpm=point.lead.rpm,
        shaft_power=point.lead.shaft_power,
    )
