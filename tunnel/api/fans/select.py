"""Choose a fan."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from attrs import evolve

from tunnel.api.common.arguments import Quantity, check_single, not_both, optional, value, with_keys
from tunnel.api.common.curves import Curve, all_vendors
from tunnel.api.common.own_units import in_its_units
from tunnel.api.fans.records import fan_duty, mokrani_speed
from tunnel.api.fans.result import FanStudy
from tunnel.core.errors import InputError, about, argument, refuse
from tunnel.core.units import DENSITY, FLOW, PRESSURE
from tunnel.facility.resolve import resolve, specified, with_generic_fans
from tunnel.fans.curves.generic import family
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.selection.search import select_for_duty
from tunnel.fans.selection.shortlist import shortlist
from tunnel.fans.settings.criteria import Criteria
from tunnel.files.text.unit_names import is_head
from tunnel.model.design import Design
from tunnel.parts.datasheet import family_names
from tunnel.physics.constants import STANDARD_AIR_DENSITY

_MOST_SHOWN = 25


@in_its_units
def select_fans(
    design: Design | None = None,
    *,
    curves: Sequence[Curve] = (),
    flow: Quantity = None,
    pressure: Quantity = None,
    static_pressure: Quantity = None,
    density: Quantity = None,
    top: int = 5,
    detail: bool = False,
    **selection: Any,
) -> FanStudy:
    """Rank fans for a design, or for a flow at a total pressure.

    Parameters
    ----------
    design
        The design, as `load` gives it. Without one, give `flow` and `pressure`.
    curves
        Vendors' curves, or their paths, to rank with the generic families.
    flow
        The volume flow of a duty, in m³/s.
    pressure
        The total pressure of a duty, in Pa, before the margin.
    static_pressure
        A static pressure in its place. Each fan must add the dynamic pressure in its own outlet.
    density
        The density of a duty, in kg/m³. By default it is 1.2 kg/m³.
    top
        How many of the best fans to list. Every vendor's fan that passes is listed too.
    detail
        Whether a notebook shows each fan's drive, noise and cost too.
    **selection
        Keys of a design's [selection], such as `margin` or `max_rpm`.

    Returns
    -------
    FanStudy
        The duty, the fans that pass in their order, and why the others do not.

    Examples
    --------
    >>> study = tunnel.select_fans(tunnel.load("teaching-tunnel"), margin=0.2)
    >>> round(study.duty.flow, 1), round(study.duty.pressure)
    (14.4, 268)
    """
    refuse(top < 1, f"{argument('top')}: must be at least 1")
    if design is not None:
        check_single(design)
        given = any(one is not None for one in (flow, pressure, static_pressure, density))
        refuse(given, "give a design or a duty, not both")
    criteria = with_keys(Criteria() if design is None else design.selection, selection)
    vendors = all_vendors(design, curves, criteria.catalog)
    offers, facility = vendors.offers(criteria).with_present_ranked(), None
    if design is None:
        refuse(criteria.keep_casing, f"{argument('keep_casing')} needs a design")
        not_both(pressure=pressure, static_pressure=static_pressure)
        asked, static = _pressure_and_kind(pressure, static_pressure)
        duty = _duty(flow, asked, density)
        chosen = select_for_duty(duty, criteria, offers.curves, static=static)
        specify = partial(select_for_duty, duty, with_generic_fans(criteria), static=static)
    else:
        if design.cost is not None:
            offered = (*offers.curves, *map(family, family_names()))
            with about("cost: price"):
                design.cost.check_fans([one.name for one in offered])
        facility = resolve(evolve(design, selection=criteria), offers, choose=True)
        assert facility.selection is not None
        chosen, specify = facility.selection, partial(specified, facility)
    # Mokrani's specific speed is defined on a head, so a duty given as one asks for it.
    by_head = design.circuit.method == "mokrani" if design else is_head(str(pressure))
    return FanStudy(
        **vendors.provenance,
        method=design.circuit.method if design else None,
        calibrated=bool(design.circuit.calibrations) if design else None,
        duty=fan_duty(chosen),
        mokrani=mokrani_speed(chosen),
        advice=chosen.advice,
        ranked_by=chosen.ranking.basis(chosen.best),
        design=design,
        resolved=facility,
        selection=chosen,
        specify=specify,
        appraisals=shortlist(chosen, top),
        most_shown=max(top, _MOST_SHOWN),
        detail=detail,
        by_head=by_head,
    )


def _pressure_and_kind(pressure: Quantity, static_pressure: Quantity) -> tuple[Quantity, bool]:
    """Return a duty's pressure, and whether it is static, as "300 Pa static" also says."""
    if static_pressure is not None:
        return static_pressure, True
    named = isinstance(pressure, str) and re.fullmatch(
        r"(?i)(.*?)[ ,(]+(static|total)\)?", pressure
    )
    return (named[1], named[2].lower() == "static") if named else (pressure, False)


def _duty(flow: Quantity, pressure: Quantity, density: Quantity) -> Duty:
    if flow is None or pressure is None:
        raise InputError(f"give a design, or both {argument('flow')} and {argument('pressure')}")
    air = optional("density", density, DENSITY) or STANDARD_AIR_DENSITY
    return Duty(
        value("flow", flow, FLOW, density=air),
        value("pressure", pressure, PRESSURE, density=air),
        air,
    )
