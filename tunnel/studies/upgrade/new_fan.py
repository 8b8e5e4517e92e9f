"""Choose a new fan for an upgrade, and say what to order."""

import math
from collections.abc import Iterator, Mapping

from attrs import evolve

from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import InputError
from tunnel.core.units import SHAFT_SPEED, show
from tunnel.facility.adoption import with_fan
from tunnel.facility.cooling import can_vent
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.performance.naming import to_order
from tunnel.fans.performance.offers import Offers
from tunnel.fans.settings.cost import CASING
from tunnel.model.design import Design
from tunnel.parts import Cooler
from tunnel.parts.datasheet import Datasheet
from tunnel.studies.advise.options import NEW_FAN
from tunnel.studies.upgrade.driving import Leave, wheel_ceiling
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.schemes import Prices, Step, step


def with_new_fan(
    tunnel: Equipped, today: float | None, sheets: Mapping[str, Datasheet]
) -> tuple[Equipped, Leave]:
    """Choose a fan for the target, or else for `today`'s speed in m/s, to run as fast as it may."""
    design, offers = tunnel.without_its_fan()
    design = design.changed({"selection.drive": "variable"})
    facility = _searched(_with_enough_margin(design), offers)
    if facility.fans is None and today is not None:
        second = _searched(evolve(design, circuit=design.circuit.at(today)), offers)
        facility = second if second.fans else facility
    if facility.fans is None:
        assert facility.selection is not None
        raise InputError(
            f"no fan within the limits gives the duty. {facility.selection.what_binds}"
        )
    chosen = Equipped(*with_fan(design, facility, sheets.get(facility.fans.curve.name)))
    fans = chosen.installed()
    if fans.curve.generic:  # it is yet to be ordered, for whatever speed its tips allow
        unlimited = evolve(fans.curve, max_rpm=math.inf)
        fans = evolve(fans, group=fans.group.with_lead(curve=unlimited))
    return chosen, Leave(wheel_ceiling(fans))


def purchase(facility: Facility, prices: Prices) -> Iterator[Step]:
    """Yield the steps that put a facility's new fan in."""
    fans = facility.fans
    assert fans is not None
    curve, drive, count = fans.curve, fans.group.lead.drive, fans.group.bank.size
    each = curve.price if prices.of(curve.name) is None else prices.of(curve.name)
    at = "" if fans.rpm is None else f" for {show(fans.rpm, SHAFT_SPEED)}"
    motor = "its motor" if drive is None else f"a motor of {drive.motor.size}"
    what = f"Buy {to_order(fans.group)}{at}, {'each ' * (count > 1)}with {motor} and an inverter."
    yield step(NEW_FAN, what, None if each is None else count * each)
    if facility.is_reshaped:
        parts = " and ".join(fans.installation.changed_parts)
        yield step(CASING, f"Rebuild {parts} to meet it.")


def _with_enough_margin(design: Design) -> Design:
    """Return the design with a margin that covers its expected loss, for a fan to be chosen by."""
    criteria, excess = design.selection, float(design.solve().excess(EXPECTED))
    if criteria.confidence is not None or criteria.margin >= excess:
        return design
    return evolve(design, selection=evolve(criteria, margin=excess))


def _searched(design: Design, offers: Offers) -> Facility:
    """Return the facility with the best vendor's fan, or with a generic one if none passes."""
    circuit = design.circuit
    is_vented = can_vent(circuit) and circuit.heat.cooling != "cooler"
    if is_vented or any(circuit.each(Cooler)):  # its cooling adds too little loss to search again
        design = design.changed({"heat.cooling": "none"})
    if offers.curves:
        quoted = evolve(design, selection=evolve(design.selection, families=()))
        facility = resolve(quoted, offers, choose=True)
        if facility.fans is not None or not design.circuit.fluid.is_air:
            return facility
    return resolve(design, offers._replace(curves=()), choose=True)
