"""Run one fan in a design."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, not_both, optional, value, with_keys
from tunnel.api.common.curves import FLAGS, Curve, vendors_for
from tunnel.api.common.facility import shared_figures
from tunnel.api.common.result import Answer
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.fields import ANY_SIGN
from tunnel.core.records import pluck
from tunnel.core.units import ANGLE, LENGTH, SHAFT_SPEED, SPEED
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.interpolation import at_pitch, running_curve
from tunnel.fans.operation.envelope import Envelope, envelope
from tunnel.fans.operation.installed_fans import InstalledFans, install_fans
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Running
from tunnel.fans.performance.offers import Offers
from tunnel.fans.selection.rating import pitched
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Title, findings_section, note
from tunnel.report.content import operate as content
from tunnel.report.content.common import fan_names, losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.fans.lines import Line, fan_and_systems

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
) -> "OperatingPoint":
    """Find where a fan runs at a shaft speed, or the shaft speed that gives a test `speed`.

    The fan is `curve`, scaled to any `diameter`, or else that of the design's facility. With no
    `blade_angle`, adjustable blades are set as `select_fans` sets them.
    `selection` takes the keys of a design's [selection].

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
        usual = installed.curve.set_ratio if offers.given else installed.default_speed_ratio
        ratio = _ratio(installed, "rpm", rpm) or usual
    if facility is None or ratio > installed.top_ratio:
        installed = installed.driven(ratio)
    operation = Operation(installed, ratio)
    span = envelope(installed, operation.point, _ratio(installed, "min_rpm", min_rpm))
    return OperatingPoint(design.title, facility, operation, span, **vendors.provenance)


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
    has_a_duty = circuit.has_speed and circuit.head is None and circuit.fluid.is_air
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
    if installed.curve.rpm is None:
        remedy = argument("read_curve its rpm", FLAGS["rpm"])
        raise InputError(
            f"{argument(name)}: the curve's own shaft speed is not stated. Give {remedy}."
        )
    return value(name, rpm, SHAFT_SPEED) / installed.curve.rpm


def _point(point: Running) -> dict[str, Any]:
    return {
        **pluck(point, "speed flow pressure efficiency stall_margin input_power junction_loss"),
        **pluck(point.lead, "rpm shaft_power torque tip_speed density compressibility"),
        "speed_ratio": point.ratio,
    }


@frozen(eq=False, repr=False)
class OperatingPoint(Answer):
    _title: str
    _facility: Facility | None
    _operation: Operation
    _envelope: Envelope

    def figures(self) -> dict[str, Any]:
        operation, curve = self._operation, self._operation.fans.curve
        installation, budget = operation.fans.installation, operation.budget
        each = zip(
            operation.names, operation.fans.group.sections, operation.point.states, strict=True
        )
        return {
            **installation.circuit.basis,
            **pluck(curve, "name generic diameter blade_angle"),
            **_point(operation.point),
            "expected_speed": operation.expected_speeds[1],
            "expected_band": operation.expected_speeds[::2],
            "stall_flow": running_curve(curve, operation.ratio).stall_flow,
            "circuit_loss": budget.circuit,
            "junction": [
                {"name": name, "pressure_loss": loss} for name, loss in budget.junction.items()
            ],
            "changes": list(dict.fromkeys(change.name for change in installation.changes)),
            "fans": [
                {"section": section, "name": unit.curve.name, "count": unit.bank.size}
                | pluck(state, "rpm flow pressure shaft_power input_power stall_margin")
                for section, unit, state in each
            ],
            "crossings": [pluck(one, "speed flow pressure stable") for one in operation.crossings],
            "cases": [
                {"name": name, "point": point and _point(point)}
                for name, point in operation.cases.items()
            ],
            "envelope": [_point(row) for row in self._envelope.rows],
            "limits": [
                {"name": one.name, "rpm": curve.rpm and curve.rpm * one.ratio, "speed": one.speed}
                for one in self._envelope.bounds
            ],
            "findings": operation.findings,
            **(shared_figures(self._facility) if self._facility else {}),
        }

    def blocks(self) -> Iterator[Block]:
        operation, fan = self._operation, self._operation.fans
        title = f"{self._title}, with {fan_names.sized_name(fan.curve)}"
        yield Title(title, losses.description(fan.installation.circuit))
        if fan.curve.generic:
            yield note(fan_names.GENERIC)
        if self._facility is not None:
            yield from in_brief(self._facility)
            yield Heading("At this shaft speed")
        yield from content.operating_point(operation)
        yield Heading("Envelope")
        yield from content.envelope_table(operation, self._envelope)
        yield from findings_section(operation.findings)

    def lines(self) -> list[Line]:
        """For the workbench to draw."""
        return fan_and_systems(self._operation)

    def chart(self) -> "Figure":
        from tunnel.report.figures.fans import fan_and_system

        return fan_and_system(self._operation)
