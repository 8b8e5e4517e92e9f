"""Hold a motor against its supply and its surroundings."""

from collections.abc import Iterator

from tunnel.core.findings import Finding
from tunnel.core.units import (
    DENSITY,
    FRACTION,
    LENGTH,
    POWER,
    TEMPERATURE,
    VOLTAGE,
    show,
    show_apart,
)
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.frequency import curve_frequency
from tunnel.fans.settings.supply import RATED_AMBIENT, Supply

# The largest usual inverters for one phase, in W, as trade guides give them: 3 hp and 1.5 hp.
_ON_230_VOLTS, _ON_120_VOLTS = 2240.0, 1120.0
_LOW_VOLTAGE = 180.0
_MOST_SINGLE_PHASE_CURRENT = 40.0  # A: our own limit for one circuit
# An inverter's current falls by a hundredth for each 100 m above 1000 m, by ABB's ACQ580 manual.
_INVERTER_ALTITUDE, _INVERTER_LOSS_PER_METRE = 1000.0, 1e-4


def drive_findings(name: str, drive: Drive, count: int = 1) -> Iterator[Finding]:
    """Yield what the site does to `count` such drives."""
    yield from _derating(name, drive)
    if drive.supply.phases == 1:
        yield from _single_phase(name, drive, count)


def _derating(name: str, drive: Drive) -> Iterator[Finding]:
    supply = drive.supply
    if supply.derating == 1:
        return
    where, share = surroundings(supply), show(supply.derating, FRACTION, 2)
    if supply.is_beyond_the_tables:
        message = (
            f"No standard motor is rated {where}. It is counted at {share} of its rating, where "
            "the makers' table ends. Order one that is built for this, or move it from the stream."
        )
        yield Finding("derating", "warning", name, message, supply.derating)
        return
    message = f"A motor {where} gives {share} of its rating, and that is allowed for."
    if drive.inverter and supply.altitude > _INVERTER_ALTITUDE:
        left = 1 - _INVERTER_LOSS_PER_METRE * (supply.altitude - _INVERTER_ALTITUDE)
        message += (
            f" Order an inverter rated for {show(drive.full_load_current / left, digits=2)} A."
        )
    yield Finding("derating", "info", name, message, supply.derating)


def surroundings(supply: Supply) -> str:
    """Say what derates a motor, as in "at 2000 m and in air at 50 °C"."""
    places = []
    if supply.altitude > _INVERTER_ALTITUDE:
        places.append(f"at {show(supply.altitude, LENGTH, 3)}")
    if supply.ambient > RATED_AMBIENT:
        places.append(f"in air at {show(supply.ambient, TEMPERATURE, 3)}")
    return " and ".join(places)


def largest_on_one_phase(voltage: float) -> float:
    """Return the rating in W of the largest motor that a single-phase drive usually takes."""
    return _ON_120_VOLTS if voltage < _LOW_VOLTAGE else _ON_230_VOLTS


def _single_phase(name: str, drive: Drive, count: int) -> Iterator[Finding]:
    voltage, current = drive.supply.voltage, count * drive.full_load_current
    most = largest_on_one_phase(voltage)
    draws = f"{show(current, digits=2)} A from one phase at {show(voltage, VOLTAGE)}"
    if current > _MOST_SINGLE_PHASE_CURRENT:
        message = f"It would draw {draws}. Bring in three phases, or lower the speed."
        yield Finding("single-phase", "fail", name, message, current, _MOST_SINGLE_PHASE_CURRENT)
    elif drive.motor.rating > most:
        message = (
            f"Its {drive.motor.size} motor is above the {show(most, POWER, 2)} that single-phase "
            f"drives usually reach, and draws {draws}. Bring in three phases, or use a three-phase "
            "inverter of twice its rating."
        )
        yield Finding("single-phase", "warning", name, message, drive.motor.rating, most)


def cold_start(
    name: str, drive: Drive, shaft_power: float, density: float, ratio: float
) -> Iterator[Finding]:
    """Yield a warning if a hot fan's motor is overloaded by the same speed in the room's air."""
    cold, available = drive.supply.cold_density, drive.available_power(ratio)
    if cold is not None and shaft_power <= available < (power := shaft_power * cold / density):
        needed, given = show_apart(power, available, POWER)
        message = (
            f"Started cold, in air of {show(cold, DENSITY, 3)}, it takes {needed} from a motor "
            f"that gives {given}. Start it slowly until the air is hot, or fit a larger motor."
        )
        yield Finding("cold-start", "warning", name, message, power, available)


def other_mains(name: str, curve: FanCurve, ratio: float, supply: Supply) -> Iterator[Finding]:
    """Yield a warning if a fan runs straight on other mains than those of its curve."""
    own = curve_frequency(curve, supply)
    if own is not None and own != supply.frequency and abs(ratio * own - supply.frequency) < 1e-6:
        basis = "" if curve.frequency else ", to judge by its shaft speed"
        message = (
            f"Its curve is for {own:g} Hz{basis}, and the mains are {supply.frequency:g} Hz. It "
            f"turns at {show(ratio, FRACTION, 3)} of that speed, and takes "
            f"{show(ratio**3, FRACTION, 3)} of the power. Ask the vendor for a fan and a motor "
            f"rated for {supply.frequency:g} Hz, or use an inverter."
        )
        yield Finding("mains", "warning", name, message, supply.frequency, own)


def current_text(drive: Drive) -> str:
    """Give a drive's full-load current, with the supply that it is on."""
    supply = drive.supply
    phases = "single-phase" if supply.phases == 1 else "three-phase"
    current = show(drive.full_load_current, digits=2)
    return f"about {current} A at {show(supply.voltage, VOLTAGE)}, {phases}"
