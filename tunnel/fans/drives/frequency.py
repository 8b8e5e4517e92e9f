"""Hertz and shaft speeds. A motor turns at 120 f / poles, less its slip.

The slip is taken as a fixed share, as an inverter's slip compensation holds it. A fan's speed is
then in proportion to the frequency.
"""

from attrs import evolve

from tunnel.core.errors import InputError
from tunnel.core.units import FREQUENCY, SHAFT_SPEED, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.motors import pole_counts, slip_at, typical_motor
from tunnel.fans.settings.supply import MAINS, Supply
from tunnel.parts.datasheet import Datasheet

_USUAL_MOTOR = 4000.0  # W: its slip stands in where no rating is stated


def mains_of(rpm: float | None, poles: int | None, first: float | None = None) -> float | None:
    """Return the mains, in Hz, on which a motor runs at this speed, if it does on either.

    Where both would do, it is the `first` one, or else that of least slip.
    """
    if rpm is None:
        return None
    fits = [
        (mains != first, slip, mains)
        for mains in MAINS
        for count in ([poles] if poles else pole_counts(Supply()))
        if (slip := slip_at(rpm, count, mains)) is not None
    ]
    return min(fits)[-1] if fits else None


def curve_frequency(curve: FanCurve, supply: Supply) -> float | None:
    """Return the frequency, in Hz, on which a fan gives its curve, or None if that is not known."""
    if curve.frequency is not None or (curve.generic and curve.motor_poles is None):
        return curve.frequency
    return mains_of(curve.rpm, curve.motor_poles, supply.frequency)


def mains_ratio(curve: FanCurve, supply: Supply) -> float:
    """Return a fan's shaft speed straight on these mains, over that of its curve."""
    return supply.frequency / (curve_frequency(curve, supply) or supply.frequency)


def in_rpm(sheet: Datasheet, notes: list[str]) -> Datasheet:
    """Return a data sheet with a shaft speed for each frequency that it states."""
    if sheet.rpm is None and sheet.frequency is not None and sheet.poles is not None:
        motor = typical_motor(sheet.motor or _USUAL_MOTOR, None, Supply(), sheet.poles)
        rpm = motor.rpm * sheet.frequency / motor.frequency
        notes.append(
            f"On {show(sheet.frequency, FREQUENCY)}, its {sheet.poles} poles and a usual slip give "
            f"{show(rpm, SHAFT_SPEED)}: an estimate."
        )
        sheet = evolve(sheet, rpm=rpm)
    for key, hertz in (("max_rpm", sheet.max_frequency), ("drive_rpm", sheet.drive_frequency)):
        if hertz is not None:
            rpm = hertz * rpm_per_hertz(sheet.rpm, sheet.frequency, sheet.poles)
            sheet = evolve(sheet, **{key: min(rpm, getattr(sheet, key) or rpm)})  # type: ignore[arg-type]
    return sheet


def rpm_per_hertz(rpm: float | None, frequency: float | None, poles: int | None) -> float:
    """Return a fan's shaft speed for each hertz, from its speed on one supply or from its poles."""
    if rpm is not None and (known := frequency or mains_of(rpm, poles)):
        return rpm / known
    if rpm is None and poles is not None:
        motor = typical_motor(_USUAL_MOTOR, None, Supply(), poles)
        return motor.rpm / motor.frequency
    raise InputError(
        "a speed in hertz needs the fan's rpm with its frequency, or else its motor's poles"
    )
