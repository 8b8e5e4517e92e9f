"""Find what it takes for a tunnel to reach a higher speed."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import evolve

from tunnel.api.common.arguments import Quantity, check_single, listed, optional, value, with_keys
from tunnel.api.common.curves import Curve, Vendors, all_quotations, one_quotation
from tunnel.api.common.own_units import in_its_units
from tunnel.api.upgrade.records import present_speed, upgrade_option
from tunnel.api.upgrade.result import UpgradeStudy
from tunnel.core.errors import argument, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.units import NUMBER, POWER, SHAFT_SPEED, SPEED
from tunnel.model.design import Design
from tunnel.report.content.upgrade.decision import answer
from tunnel.studies.upgrade import options
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.schemes import Prices
from tunnel.studies.upgrade.today import today


@in_its_units
def upgrade(
    design: Design,
    *,
    target: Quantity = None,
    curve: Curve | None = None,
    speed: Quantity = None,
    motor: Quantity = None,
    rpm: Quantity = None,
    bids: Sequence[Curve] = (),
    prices: Mapping[str, Quantity] | None = None,
    **selection: Any,
) -> UpgradeStudy:
    """Find a tunnel's top speed today, and the options that take it to a target.

    Parameters
    ----------
    design
        The design, as `load` gives it, with its calibration if it has one.
    target
        The test speed that is wanted, in m/s.
    curve
        The present fan's curve, or its path. By default it is the design's.
    speed
        The top speed today, in m/s, for a fan that has no curve. By default it is the design's.
    motor
        The rating of the present motor, in W.
    rpm
        The fan's shaft speed at today's top speed, in rpm.
    bids
        Vendors' curves for a new fan, or their paths. With none, a new fan is a generic one.
    prices
        The prices of items such as "motor" or "new fan", and of remedies, by their names.
    **selection
        Keys of a design's [selection], such as `confidence` or `drive`.

    Returns
    -------
    UpgradeStudy
        Today's limit, and the options, best first. Each has its `design`.

    Examples
    --------
    >>> found = tunnel.upgrade(tunnel.load("enp-1986"), speed=16.0, motor="2.2 kW", target=20.0)
    >>> found.today.limited_by, found.options[0].reaches
    ('wheel', True)
    """
    check_single(design)
    refuse(target is None, f"give the speed that is wanted, with {argument('target')}")
    refuse(design.circuit.head is not None, "a head drives this line, so it has no fan to upgrade")
    wanted, top = value("target", target, SPEED), optional("speed", speed, SPEED)
    design = evolve(design, selection=with_keys(design.selection, selection))
    tunnel, vendors = _with_its_curves(design, curve, listed(bids))
    tunnel = _with_its_nameplate(
        tunnel, optional("motor", motor, POWER), optional("rpm", rpm, SHAFT_SPEED)
    )
    has_a_curve = bool(tunnel.offers.present)
    refuse(
        has_a_curve and top is not None,
        f"the fan's curve sets today's speed: leave out {argument('speed')}. If the tunnel is "
        "slower than the curve says, calibrate it with an audit.",
    )
    refuse(
        not (has_a_curve or top or design.circuit.has_speed),
        f"give today's top speed, with {argument('speed')}, or the fan's curve",
    )
    if top is not None or not design.circuit.has_speed:
        tunnel = tunnel.at(top or wanted)

    given = {
        name: value("price", one, NUMBER, NOT_NEGATIVE) for name, one in (prices or {}).items()
    }
    in_design = design.cost.prices if design.cost else ()
    found = options.upgrade(
        today(*tunnel, is_measured=top is not None),
        wanted,
        Prices([*((one.name, one.amount) for one in reversed(in_design)), *given.items()]),
        {one.name: one.reading for one in vendors.offered},
        [*given, *(one.item for one in in_design if one.item)],
    )
    return UpgradeStudy(
        **design.circuit.method_keys,
        **vendors.provenance,
        target=wanted,
        answer=answer(found, design.cost),
        today=present_speed(found.present),
        options=tuple(map(upgrade_option, found.choices)),
        left_out=tuple(found.left_out),
        notes=tuple(found.present.notes),
        design=design,
        found=found,
    )


def _with_its_curves(
    design: Design, curve: Curve | None, bids: list[Curve]
) -> tuple[Equipped, Vendors]:
    """Read the present fan and the bids. A curve that is given becomes the design's own."""
    criteria = design.selection
    present = one_quotation(design, curve)
    if curve is not None and present is not None:
        emptied = Equipped(design, Vendors(design).offers(criteria)).without_its_fan().design
        design = evolve(emptied, curve=present.reading)
    # The present fan's nameplate must not be read into a bid, so they are read with no design.
    every = all_quotations(None, bids, criteria.catalog)
    offered = [
        one
        for one in every
        if not (present and one.path.samefile(present.path) and one.name == present.name)
    ]
    vendors = Vendors(design, offered, present)
    return Equipped(design, vendors.offers(criteria)), vendors


def _with_its_nameplate(tunnel: Equipped, motor: float | None, rpm: float | None) -> Equipped:
    """State the present motor, in W, and the shaft speed that its drive gives."""
    design = tunnel.design
    if not tunnel.offers.present:
        plate = evolve(design.curve, motor=motor or design.curve.motor, rpm=rpm or design.curve.rpm)
        return tunnel._replace(design=evolve(design, curve=plate))
    refuse(
        rpm is not None and tunnel.curve.rpm is None,
        f"{argument('rpm')}: the curve's own shaft speed is not stated. Give its rpm in [curve].",
    )
    stated = {"motor": motor, "drive_rpm": rpm}
    return tunnel.with_drive(**{key: one for key, one in stated.items() if one is not None})
