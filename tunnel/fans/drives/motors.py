"""Standard motors, and what they lose at any speed and load."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from attrs import evolve, frozen

from tunnel.core.data import catalog
from tunnel.core.units import POWER, conversion, show
from tunnel.fans.settings.supply import Supply
from tunnel.physics.constants import KILOWATT
from tunnel.physics.preferred_numbers import preferred_numbers

# An estimate: slip is the rotor's loss, and that is about three tenths of a motor's losses.
_ROTOR_SHARE = 0.3
_MOST_ESTIMATED_SLIP = 0.09  # the smallest motors lose most of the rest in their stators
# Estimates of how the loss at full load divides. Iron and friction go as the square of the speed,
# the windings' as that of the current, and a little is needed to magnetise it at all.
_STANDING_SHARE, _SPEED_SHARE, _CURRENT_SHARE = 0.05, 0.35, 0.6
_LARGEST_SPECIAL = 1e6  # kW or hp
_MOST_SLIP = 0.15  # that a quoted speed may imply
_USUAL_POLES = 4
# Slow motors are made only in the larger sizes. Estimates: each two poles past 8 add a share to the
# loss, and each two past 4 take a share from the power factor.
_MANY_POLES = dict.fromkeys((10, 12), 7.5 * KILOWATT) | dict.fromkeys((14, 16, 18), 1000 * KILOWATT)
_LOSS_PER_POLE_PAIR, _FACTOR_PER_POLE_PAIR = 0.12, 0.04


@frozen
class Motor:
    rating: float
    poles: int | None  # None if it is electronically commutated
    frequency: float
    efficiency: float
    efficiency_class: str
    note: str = ""
    quoted: bool = False
    horsepower: float | None = None

    @property
    def rpm(self) -> float:
        """The speed at full load on the mains, in rpm."""
        assert self.poles is not None
        synchronous = 120 * self.frequency / self.poles
        return synchronous * (1 - min(_ROTOR_SHARE * (1 - self.efficiency), _MOST_ESTIMATED_SLIP))

    @property
    def power_factor(self) -> float:
        """The power factor at full load: an estimate."""
        table = catalog("motors")["power_factor"]
        usual = np.interp(
            math.log(self.rating / KILOWATT), np.log(table["rating"]), table["factor"]
        )
        extra_pairs = max((self.poles or _USUAL_POLES) - _USUAL_POLES, 0) / 2
        return float(usual * (1 - _FACTOR_PER_POLE_PAIR) ** extra_pairs)

    def current(self, power: float, speed: float) -> float:
        """Return the current over the rated one.

        Below the rated `speed` of 1, it follows the torque.
        """
        return power / self.rating / min(speed, 1.0)

    def loss(self, power: float, speed: float = 1.0) -> float:
        turning = _SPEED_SHARE * min(speed, 1.0) ** 2
        loaded = _CURRENT_SHARE * self.current(power, speed) ** 2
        return self.rating * (1 / self.efficiency - 1) * (_STANDING_SHARE + turning + loaded)

    @property
    def size(self) -> str:
        return (
            show(self.rating, POWER, 3) if self.horsepower is None else f"{self.horsepower:.3g} hp"
        )

    def __str__(self) -> str:
        if self.quoted:
            return f"{self.size}, as quoted"
        poles = "" if self.poles is None else f"{self.poles} poles, "
        return f"{self.size}, {poles}{self.efficiency_class}"


def quoted_motor(
    rating: float, efficiency: float | None, rpm: float | None, supply: Supply, poles: int | None
) -> Motor:
    """Return a vendor's motor of a rating in W.

    What is not stated of it is that of a standard one.
    """
    like = typical_motor(rating, rpm, supply, poles)
    return evolve(
        like,
        rating=rating,
        efficiency=efficiency or like.efficiency,
        note="",
        quoted=True,
        horsepower=like.horsepower if math.isclose(rating, like.rating, rel_tol=1e-3) else None,
    )


def typical_motor(
    rating: float, rpm: float | None, supply: Supply, poles: int | None = None
) -> Motor:
    """Return the standard motor nearest a rating in W.

    It has these `poles`, or else the poles that suit this speed.
    """
    if poles is not None:
        nearest = min(pole_counts(supply), key=lambda count: abs(count - poles))
        return evolve(_nearest(rating, nearest, supply), poles=poles)
    return commutated_motor(rating, supply) or _nearest(
        rating, poles_for(rpm, supply) or _USUAL_POLES, supply
    )


def commutated_motor(power: float, supply: Supply) -> Motor | None:
    """Return the smallest EC motor for a power in W, or None if that calls for a standard motor."""
    note = "Its motor is electronically commutated. The rating and the efficiency are estimates."
    for rating, percent in catalog("motors")["commutated"]:
        if rating >= power:
            return Motor(float(rating), None, supply.frequency, percent / 100, "EC", note)
    return None


def poles_for(rpm: float | None, supply: Supply) -> int | None:
    """Return the poles of the motor that runs at this speed on the mains, if any does."""
    if rpm is None:
        return None
    counts = pole_counts(supply)
    return next((one for one in counts if slip_at(rpm, one, supply.frequency) is not None), None)


def slip_at(rpm: float, poles: int, frequency: float) -> float | None:
    """Return a motor's slip at a speed in rpm, or None if it cannot run at that on this supply."""
    slip = 1 - rpm * poles / (120 * frequency)
    return slip if 0 <= slip <= _MOST_SLIP else None


def pole_counts(supply: Supply, power: float = 0.0) -> list[int]:
    """Return the numbers of poles that motors have. Those for a large power, in W, have more."""
    usual = list(catalog("motors")[supply.standard]["poles"])
    return usual + [poles for poles, least in _MANY_POLES.items() if power >= least]


def smallest_motor(power: float, poles: int, supply: Supply) -> Motor | None:
    return next((motor for motor in motors(poles, supply) if motor.rating >= power), None)


def motors(poles: int, supply: Supply) -> tuple[Motor, ...]:
    """Return the motors of so many poles, in order of rating."""
    return _motors(poles, Supply(supply.frequency, supply.standard))


@cache
def _motors(poles: int, supply: Supply) -> tuple[Motor, ...]:
    if poles in _MANY_POLES:
        return tuple(_slower(one, poles) for one in _motors(max(pole_counts(supply)), supply))
    standard = list((_nema if supply.standard == "nema" else _iec)(poles, supply.frequency))
    note = "This is beyond the standard motors. Its rating and efficiency are estimates."
    special = evolve(standard[-1], efficiency_class="special", note=note, horsepower=None)
    unit = conversion("hp", "W")[0] if supply.standard == "nema" else KILOWATT
    ratings = preferred_numbers(standard[-1].rating / unit + 1, _LARGEST_SPECIAL)
    return (*standard, *(evolve(special, rating=rating * unit) for rating in ratings))


def _slower(motor: Motor, poles: int) -> Motor:
    assert motor.poles is not None
    loss = (1 - motor.efficiency) * (1 + _LOSS_PER_POLE_PAIR * (poles - motor.poles) / 2)
    note = f"No class of efficiency covers a motor of {poles} poles, so its own is an estimate."
    return evolve(motor, poles=poles, efficiency=1 - loss, efficiency_class="special", note=note)


def _nema(poles: int, frequency: float) -> Iterator[Motor]:
    data, (watts, _) = catalog("motors")["nema"], conversion("hp", "W")
    column = 1 + data["poles"].index(poles)
    rows = {row[0]: row[column] for row in data["premium"]}
    rows |= dict.fromkeys(data["larger"], data["premium"][-1][column])
    for size in data["fractional"]:
        like = _nearest(size * watts, poles, Supply())
        note = "The efficiency of so small a motor is an estimate."
        yield Motor(size * watts, poles, frequency, like.efficiency, "NEMA", note, horsepower=size)
    for size, percent in rows.items():
        yield Motor(size * watts, poles, frequency, percent / 100, "NEMA Premium", horsepower=size)


def _iec(poles: int, frequency: float) -> Iterator[Motor]:
    data = catalog("motors")["iec"]
    column = 1 + data["poles"].index(poles)
    rows: dict[float, tuple[float, str]] = {}
    for grade in ("ie2", "ie3", "ie4"):
        rows |= {row[0]: (row[column], grade) for row in data[grade] if column < len(row)}
    rows |= dict.fromkeys(data["larger"], (data["ie3"][-1][column], "ie3"))
    note = "" if frequency == 50 else "Its motor's efficiency is that required at 50 Hz."
    for rating, (percent, grade) in rows.items():
        yield Motor(rating * KILOWATT, poles, frequency, percent / 100, grade.upper(), note)


def _nearest(rating: float, poles: int, supply: Supply) -> Motor:
    return min(motors(poles, supply), key=lambda motor: abs(math.log(motor.rating / rating)))
