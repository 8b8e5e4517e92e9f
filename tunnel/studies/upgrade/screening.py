"""Pick the schemes that are worth solving as facilities, by the fan laws alone.

The savings of remedies that touch different parts are taken to add. That only steers the choice:
every figure that is reported comes from the facility.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import InputError
from tunnel.fans.curves.interpolation import quoted_angles
from tunnel.fans.drives.sizing import quoted_drive
from tunnel.fans.installation.install import install
from tunnel.fans.performance.fan_group import Demand, FanGroup, Running
from tunnel.fans.selection.rating import motor_limit
from tunnel.fans.settings.cost import INVERTER, MOTOR
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.studies.advise.options import Option
from tunnel.studies.upgrade.driving import (
    demands_of,
    load_of,
    present_ceiling,
    present_drive,
    wheel_ceiling,
)
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.rebuilding import inserted, saving
from tunnel.studies.upgrade.schemes import BLADES, FASTER, Bill, Prices, Scheme, Step, step, step_of
from tunnel.studies.upgrade.today import Today

_MOST_ANGLES = 21
_THROATS = (0.1, 0.95)  # shares of the test section's area
_THROATS_TRIED = (9, 6, 6)  # in three ever finer searches
_SPEED_IN_HAND = 1.005  # of an insert, since its drive is then set in whole rpm
_SPARE_STALL_MARGIN = 0.003  # for the rounding of a throat


class Estimate(NamedTuple):
    """A scheme, with the share of the target that it reaches in the hardest case."""

    scheme: Scheme
    share: float
    bill: Bill

    @property
    def reaches(self) -> bool:
        return self.share >= 1


class Screen:
    """The present fan, at the hardest duty that the target sets it."""

    def __init__(self, present: Today, tunnel: Equipped, prices: Prices) -> None:
        self._tunnel, self._prices, self._fans = tunnel, prices, tunnel.installed()
        self._ceilings = {False: present_ceiling(present.fans), True: wheel_ceiling(present.fans)}
        demands, group = demands_of(self._fans), self._fans.group
        on_its_curve = [one for one in demands if group.ratio_for(one)] or demands[:1]
        self._demand = max(on_its_curve, key=lambda one: float(one.pressure))
        self._easiest = self._fans.installation.demand(self._fans.installation.solve())
        point = _running(group, self._demand)
        today = point.stall_margin if point and point.stall_margin is not None else math.inf
        self._stall_margin_today = today
        self._least_stall_margin = min(self._fans.criteria.stall_margin, today)

    def estimates(self, remedies: Sequence[Option]) -> Iterator[Estimate]:
        """Yield every mix of the remedies, a higher shaft speed, a larger motor and a new pitch."""
        pitches, step_for = list(self._pitches()), {one.name: step_of(one) for one in remedies}
        for chosen in _compatible_sets(remedies):
            names, saved = tuple(one.name for one in chosen), sum(map(saving, chosen))
            steps = [step_for[name] for name in names]
            as_set = self._on_its_curve(self._fans.group, saved)
            reset = [(angle, self._on_its_curve(group, saved)) for angle, group in pitches]
            for faster, motor in product((False, True), repeat=2):
                scheme = Scheme(names, faster, motor)
                yield self._estimate(scheme, as_set, steps)
                if reset:
                    angle, point = max(reset, key=lambda pair: self._merit(scheme, pair[1]))
                    yield self._estimate(scheme._replace(blade_angle=angle), point, steps)

    def with_insert(self, scheme: Scheme, design: Design) -> Scheme:
        """Return a scheme with the widest throat that reaches the target, or else the fastest."""
        host, (low, high) = float(design.circuit.working.inlet.area), _THROATS
        inserted(design.circuit, high * host)  # a section that takes none is refused here
        cases, best = _hardest_cases(design), high

        def share_with(throat: float) -> float:
            least = min(self._share(scheme, self._through(one, throat)) for one in cases)
            return least / _SPEED_IN_HAND

        for count in _THROATS_TRIED:
            tried = {one: share_with(one * host) for one in np.linspace(low, high, count).tolist()}
            best = max(tried, key=lambda one: (min(tried[one], 1.0), one))
            gap = (high - low) / (count - 1)
            low, high = max(best - gap, _THROATS[0]), min(best + gap, _THROATS[1])
            low, high = (best, high) if tried[best] >= 1 else (low, high)
        if not tried[best]:
            raise InputError("any throat would take the fan too near to stall")
        return scheme._replace(throat=best * host)

    def clear_of_stall(self, scheme: Scheme, stall_margin: float | None) -> Scheme:
        """Widen the throat of a scheme whose facility turned out to have too little stall margin.

        That margin falls about in proportion to the throat's dynamic pressure.
        """
        least, today = self._least_stall_margin, self._stall_margin_today
        if scheme.throat is None or stall_margin is None or stall_margin >= least:
            return scheme
        host = float(self._tunnel.design.circuit.working.inlet.area)
        share = (least + _SPARE_STALL_MARGIN - stall_margin) / (today - stall_margin)
        gain = (host / scheme.throat) ** 2  # of the dynamic pressure, at the same flow
        throat = host / math.sqrt(gain - share * (gain - 1))
        return scheme._replace(throat=min(throat, _THROATS[1] * host), is_widened=True)

    def _on_its_curve(self, group: FanGroup, saved: float) -> Running | None:
        """Return the fans at the hardest duty less a saving in Pa, unless any is off the curve."""
        easiest, hardest = (
            one._replace(pressure=one.pressure - saved) for one in (self._easiest, self._demand)
        )
        return _running(group, hardest) if _running(group, easiest) else None

    def _through(self, circuit: Circuit, throat: float) -> Running | None:
        fans = self._fans
        with suppress(InputError):  # a throat may choke, or be too small for the model
            narrowed = inserted(circuit, throat)
            installation = install(narrowed, fans.group.sections, fans.criteria)
            solution = installation.solve()
            margin = max(fans.criteria.margin, float(solution.excess(EXPECTED)))
            return _running(fans.group, installation.demand(solution, margin))
        return None

    def _pitches(self) -> Iterator[tuple[float, FanGroup]]:
        """Yield the fans at other blade angles: in whole degrees, and at those that are quoted."""
        curve = self._tunnel.curve
        if not (quoted := quoted_angles(curve)):
            return
        first, last = math.ceil(math.degrees(quoted[0])), math.floor(math.degrees(quoted[-1]))
        whole = range(first, last + 1, math.ceil((last - first + 1) / _MOST_ANGLES) or 1)
        angles = {round(math.degrees(one), 3): one for one in (*map(math.radians, whole), *quoted)}
        for angle in angles.values():
            if not math.isclose(angle, curve.blade_angle or 0.0, abs_tol=1e-4):
                yield (
                    angle,
                    self._fans.group.with_lead(curve=self._tunnel.with_blades_at(angle).curve),
                )

    def _merit(self, scheme: Scheme, point: Running | None) -> tuple[float, float]:
        """Return what to choose a blade angle by: the speed, and then the least power."""
        power = math.inf if point is None else load_of(self._fans, point) * point.ratio**3
        return min(self._share(scheme, point), 1.0), -power

    def _estimate(
        self, scheme: Scheme, point: Running | None, remedies: Sequence[Step]
    ) -> Estimate:
        items = sorted(scheme.measures & {FASTER, MOTOR, BLADES})
        items += [INVERTER] * (scheme.faster and not self._fans.variable)
        steps = [*remedies, *map(step, items)]
        return Estimate(scheme, self._share(scheme, point), self._prices.bill(steps))

    def _share(self, scheme: Scheme, point: Running | None) -> float:
        """Return the share of the target that the fan gives, within its wheel, motor and supply."""
        if point is None or (point.stall_margin or math.inf) < self._least_stall_margin:
            return 0.0
        fans, allowed = self._fans, self._ceilings[scheme.faster].ratio
        load = load_of(fans, point)
        if not scheme.motor and (drive := present_drive(fans)) is not None:
            by_motor = motor_limit(drive, load)
            if by_motor < allowed and not (fans.variable or scheme.faster):
                return 0.0  # at a fixed speed, it would only be overloaded
            allowed = min(allowed, by_motor)
        return min(allowed, self._by_the_supply(scheme, load)) / point.ratio

    def _by_the_supply(self, scheme: Scheme, load: float) -> float:
        """Return the highest speed ratio that the supply allows, for `load` W times its cube."""
        fans, circuit = self._fans, self._fans.installation.circuit
        if circuit.site.max_power is None:
            return math.inf
        each = float(circuit.site.max_power) / fans.group.bank.size
        efficiency = float(circuit.heat.motor_efficiency)
        drive = quoted_drive(fans.curve, fans.supply, inverter=fans.variable or scheme.faster)
        if drive is not None:  # a larger motor is taken to be as efficient as this one, flat out
            ratio = math.cbrt(each * efficiency / load)
            shaft = min(each * efficiency, drive.available_power(ratio))
            efficiency = shaft / drive.input_power(shaft, ratio)
        return math.cbrt(each * efficiency / load)


def _hardest_cases(design: Design) -> list[Circuit]:
    """Return the circuit in the case that needs most pressure, and in that nearest to stall."""
    circuits = design.circuits()
    solved = {case: one.solve() for case, one in circuits.items()}
    by_pressure = max(solved, key=lambda case: float(solved[case].pressure_loss))
    by_stall = max(solved, key=lambda case: float(solved[case].loss_coefficient))
    return [circuits[case] for case in dict.fromkeys((by_pressure, by_stall))]


def _running(group: FanGroup, demand: Demand) -> Running | None:
    ratio = group.ratio_for(demand) if demand.pressure > 0 else None
    return None if ratio is None else group.running(demand, ratio)


def _compatible_sets(remedies: Sequence[Option]) -> Iterator[tuple[Option, ...]]:
    """Yield each set of the remedies in which no part is rebuilt twice, the empty one first."""
    parts = {one.name: one.rebuilt for one in remedies}
    for count in range(len(remedies) + 1):
        for chosen in combinations(remedies, count):
            if not any(parts[a.name] & parts[b.name] for a, b in combinations(chosen, 2)):
                yield chosen
