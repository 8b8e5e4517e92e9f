"""Electrical input at part load, yearly energy and life-cycle cost."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import InputError
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.performance.fan_group import Demand, demand_of
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.settings.cost import CASING, INVERTER, KILOWATT_HOUR, MOTOR, Cost, Usage

PART_LOADS = (0.75, 0.5, 0.25)  # of the design speed


class Economics(NamedTuple):
    """A year's energy in J, and what a fan costs.

    Each is None where what it needs is not given, or where the fan cannot run a listed speed.
    """

    yearly_energy: float | None = None
    yearly_cost: float | None = None
    energy_present_value: float | None = None
    price: float | None = None  # of all the fans, as they are offered
    drive_price: float | None = None  # of the motors and inverters that are priced apart
    casing_price: float | None = None  # of the parts that are reshaped for it
    missing_prices: tuple[str, ...] = ()  # "fan" or "casing"

    @property
    def whole_price(self) -> float | None:
        """The sum of the prices that are known, or None if the fan's own is not."""
        if self.price is None:
            return None
        return self.price + (self.drive_price or 0.0) + (self.casing_price or 0.0)

    @property
    def life_cycle_cost(self) -> float | None:
        if self.whole_price is None or self.energy_present_value is None:
            return None
        return self.whole_price + self.energy_present_value


def economics(fan: Candidate, usage: Sequence[Usage], cost: Cost | None) -> Economics:
    """Return a fan's prices, its yearly energy and its costs, for a design's hours of use."""
    priced = _prices(fan, cost)
    if not usage or fan.installation is None:
        return priced
    energy = 0.0
    for entry in usage:
        power = input_at_speed(fan, entry.speed)
        if power is None:
            return priced
        energy += power * entry.hours
    if cost is None:
        return priced._replace(yearly_energy=energy)
    yearly = energy / KILOWATT_HOUR * cost.energy_price
    return priced._replace(
        yearly_energy=energy, yearly_cost=yearly, energy_present_value=cost.present_value(yearly)
    )


def _prices(fan: Candidate, cost: Cost | None) -> Economics:
    """Return what the fans cost to buy. The design's price comes before one in the curve's file.

    A fan's price holds its motor and drive, unless the design prices an inverter, or a motor for a
    fan that is quoted with none.
    """

    def given(name: str) -> float | None:
        return cost.price_of("item", name) if cost else None

    stated = cost.price_of("fan", fan.name) if cost else None
    count, each = fan.bank.size, fan.curve.price if stated is None else stated
    apart = [MOTOR] * (fan.curve.motor_power is None) + [INVERTER] * fan.variable
    drive = [price for price in map(given, apart) if price is not None]
    casing = given(CASING) if fan.changes else None
    return Economics(
        price=None if each is None else count * each,
        drive_price=count * sum(drive) if drive else None,
        casing_price=casing,
        missing_prices=("fan",) * (each is None) + (CASING,) * bool(fan.changes and casing is None),
    )


def part_loads(fan: Candidate) -> dict[float, float | None]:
    """Return the electrical input, in W, at each share of the design's speed.

    A duty with no circuit is taken down a parabola.
    """
    shares, full = (1.0, *PART_LOADS), fan.point
    if fan.installation is not None:
        return {share: input_at_speed(fan, share * fan.points[0].speed) for share in shares}
    duties = (
        Duty(full.flow * share, full.pressure * share**2, full.duty.density) for share in shares
    )
    return {
        share: input_power_at(fan, demand_of(duty))
        for share, duty in zip(shares, duties, strict=True)
    }


def input_at_speed(fan: Candidate, speed: float) -> float | None:
    """Return the electrical input, in W, on the expected loss. None if it cannot hold the speed.

    The method's sum decides what a fan can hold, so that a thin margin, which has its own
    finding, does not also take the fan's energy out of the ranking.
    """
    installation = fan.installation
    assert installation is not None
    try:
        solution = installation.solve(speed)
    except InputError:
        return None
    expected = installation.demand(solution, float(solution.excess(EXPECTED)))
    if (power := input_power_at(fan, expected)) is not None:
        return power
    if input_power_at(fan, installation.demand(solution)) is None:
        return None
    ratio = fan.group.ratio_for(expected) if fan.variable else fan.point.ratio
    return None if ratio is None else fan.group.running(expected, ratio).input_power


def input_power_at(fan: Candidate, demand: Demand) -> float | None:
    """Return the electrical input of all the fans, in W, or None if they cannot meet a demand.

    Fans of fixed speed are throttled.
    """
    ratio = fan.group.ratio_for(demand) if fan.variable else fan.point.ratio
    if ratio is None or fan.drive is None or not fan.group.cover(demand, ratio, stable=True):
        return None
    point = fan.group.running(demand, ratio)
    overloaded = (point.lead.shaft_power or 0) > fan.drive.motor.rating * fan.supply.derating
    too_fast = (point.lead.rpm or 0) > (fan.curve.max_rpm or math.inf)
    falls_short = point.given < point.pressure * (1 - 1e-9)
    return None if overloaded or too_fast or falls_short else point.input_power
