"""Run one fan in a design."""

from typing import Any

from attrs import evolve

from tunnel.api.common.arguments import Quantity, check_single, not_both, optional, value, with_keys
from tunnel.api.common.curves import FLAGS, Curve, vendors_for
from tunnel.api.common.own_units import in_its_units
from tunnel.api.operate.result import OperatingPoint, operating_point
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.fields import ANY_SIGN
from tunnel.core.units import ANGLE, FREQUENCY, LENGTH, SHAFT_SPEED, SPEED
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.interpolation import at_pitch
from tunnel.fans.operation.envelope import envelope
from tunnel.fans.operation.installed_fans import InstalledFans, install_fans
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.offers import Offers
from tunnel.fans.selection.rating import pitched
from tunnel.files.text.unit_names import is_in_hertz
from tunnel.model.design import Design


@in_its_units
def operate(
    design: Design,
    *,
    curve: Curve | None = None,
    rpm: Quantity = None,
    speed: Quantity = None,
    diameter: Quantity = None,
    blade_angle: Quantity = None,
    min_rpm: Quantity = None,
    **selection: Any,
) -> OperatingPoint:
    """Find where a fan runs at a shaft speed, or the shaft speed that gives a test speed.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    curve
        A fan's curve, or its path. By default the fan is that of the design's facility.
    rpm
        The shaft speed to run at, in rpm, or an inverter's frequency, as "40 Hz".
    speed
        The test speed to find the shaft speed for, in m/s.
    diameter
        A wheel's diameter to scale the curve to, in m.
    blade_angle
        The angle of adjustable blades, in radians. By default they are set as `select_fans` sets
        them.
    min_rpm
        The lowest shaft speed of the envelope, in rpm.
    **selection
        Keys of a design's [selection], such as `margin` or `max_rpm`.

    Returns
    -------
    OperatingPoint
        The operating point, its cases, and the envelope up to the first limit.

    Examples
    --------
    >>> curve = tunnel.read_curve("quotation-a.csv")
    >>> point = tunnel.operate(tunnel.load("open-tunnel"), curve=curve, speed=35.0)
    >>> round(point.speed, 1), round(point.rpm, -2)
    (35.0, 1600.0)
    """
    check_single(design)
    not_both(rpm=rpm, speed=speed)
    design = evolve(design, selection=with_keys(design.selection, selection))
    vendors, wanted = vendors_for(design, curve), optional("speed", speed, SPEED)
    offers = _as_asked(vendors.offers(design.selection), diameter, blade_angle)
    if wanted is not None and (offers.given or not design.circuit.has_speed):
        design = evolve(design, circuit=design.circuit.at(wanted))
    facility, installed = _installed(design, offers)
    if wanted is not None:
        ratio = installed.ratio_for(wanted)
    else:
        usual = installed.set_ratio if offers.given else installed.default_speed_ratio
        ratio = _ratio(installed, "rpm", rpm) or usual
    if facility is None or ratio > installed.top_ratio:
        installed = installed.driven(ratio)
    operation = Operation(installed, ratio)
    span = envelope(installed, operation.point, _ratio(installed, "min_rpm", min_rpm))
    return operating_point(design.title, facility, operation, span, vendors)


def _as_asked(offers: Offers, diameter: Quantity, blade_angle: Quantity) -> Offers:
    """Return the offers with the present fan scaled or pitched, which makes it a given one."""
    if (size := optional("diameter", diameter, LENGTH)) is not None:
        if offers.named is None:
            raise InputError(f"{argument('diameter')} needs {argument('curve')}")
        offers = offers._replace(named=offers.named.scaled(diameter=size), given=True)
    if (angle := optional("blade_angle", blade_angle, ANGLE, ANY_SIGN)) is None:
        return offers
    refuse(not offers.present, f"{argument('blade_angle')} needs {argument('curve')}")
    pitched_curve = at_pitch(offers.present[0], angle)
    if offers.present[0] is offers.named:
        return offers._replace(named=pitched_curve, given=True)
    return offers._replace(own=[pitched_curve, *offers.own[1:]])


def _installed(design: Design, offers: Offers) -> tuple[Facility | None, InstalledFans]:
    """Return the design's own facility, unless another fan is being tried, and the fans to run."""
    circuit = design.circuit
    fans = offers.present_set(circuit, design.selection)
    has_a_duty = circuit.has_speed and circuit.head is None
    if fans is not None and not (has_a_duty and design.solve().fan_pressure > 0):
        return None, pitched(install_fans(design.circuits(), fans, design.selection))
    if offers.given and circuit.heat.cooling == "any":
        # A fan on trial meets the circuit as drawn, unless the design asks for a kind of cooling.
        design = design.changed({"heat.cooling": "none"})
    facility = resolve(design, offers, choose=fans is None)
    if facility.fans is None:
        advice = " ".join(facility.selection.advice) if facility.selection else ""
        raise InputError(f"no fan passes the limits, so give {argument('curve')}. {advice}")
    cooling = [facility.changes[-1].description] if facility.cooling else []
    installed = evolve(facility.fans, notes=(*facility.fans.notes, *cooling))
    return None if offers.given else facility, installed


def _ratio(installed: InstalledFans, name: str, rpm: Quantity) -> float | None:
    if rpm is None:
        return None
    if is_in_hertz(rpm):
        frequency = value(name, rpm, FREQUENCY)
        needs_one = not installed.variable and frequency != installed.supply.frequency
        refuse(
            needs_one,
            f"{argument(name)}: {frequency:g} Hz needs an inverter, and the drive is direct",
        )
        if (ratio := installed.ratio_on(frequency)) is None:
            raise InputError(
                f"{argument(name)}: nothing says what frequency gives this fan's curve. State its "
                "frequency in its file or in [curve], or give rpm."
            )
        return ratio
    if installed.curve.rpm is None:
        remedy = argument("read_curve its rpm", FLAGS["rpm"])
        raise InputError(
            f"{argument(name)}: the curve's own shaft speed is not stated. Give {remedy}."
        )
    return value(name, rpm, SHAFT_SPEED) / installed.curve.rpm
