"""Write a design's fan, casing and cooling into it."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import check_single, listed, value, with_keys
from tunnel.api.common.curves import Curve, Vendors, all_quotations, all_vendors
from tunnel.api.common.facility import assessment, without_generic_fans
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.core.errors import InputError, about, argument, pick, refuse, slug
from tunnel.core.findings import Finding
from tunnel.core.records import python_only
from tunnel.core.units import LENGTH
from tunnel.facility.adoption import adopted
from tunnel.facility.facility import GIVEN, Facility
from tunnel.facility.resolve import replacement, resolve
from tunnel.fans.curves.generic import family
from tunnel.fans.performance.offers import Offers
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.parts.datasheet import family_names
from tunnel.report.blocks import Block, Heading, Text, bullets, note
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.common.fan_names import GENERIC


@in_its_units
def adopt(
    design: Design,
    *,
    curve: Curve | Sequence[Curve] | None = None,
    fan: str | None = None,
    cooling: str | None = None,
    generic: bool = True,
    **selection: Any,
) -> "Adoption":
    """Make a design that names its fan, and that has the casing and the cooling for it.

    With no `curve` and no `fan`, the design keeps its own fan if that meets the duty, and else
    takes the best on offer.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    curve
        One or several vendors' curves, or their paths. The best of them is adopted.
    fan
        The name of the fan to adopt, as `select_fans` lists it.
    cooling
        What may be added: "any", "vent", "cooler" or "none".
    generic
        Whether a generic fan may be adopted.
    **selection
        Keys of a design's [selection], such as `margin` or `max_rpm`.

    Returns
    -------
    Adoption
        The facility, with the new `design`.

    Examples
    --------
    >>> built = tunnel.adopt(tunnel.load("teaching-tunnel"))
    >>> built.facility.changes, built.design.curve.diameter
    (('Vent',), 1.12)
    """
    check_single(design)
    circuit = design.circuit
    no_pump = not (circuit.fluid.is_air or curve or design.names_a_fan)
    refuse(no_pump, f"there is no fan to adopt: {circuit.fluid.noun} needs a pump. Give its curve.")
    refuse(circuit.head is not None, "there is no fan to adopt: a head drives this line")
    heat = with_keys(circuit.heat, {"cooling": cooling})
    criteria = with_keys(design.selection, selection)
    design = evolve(design, circuit=evolve(circuit, heat=heat), selection=criteria)

    given: list[Curve] = [] if curve is None else listed(curve)
    vendors = Vendors(design, all_quotations(None, given)) if given else all_vendors(design)
    facility = _chosen(design, vendors, fan, generic=generic and not given)
    if facility.fans is None:
        binds = facility.selection.what_binds if facility.selection else "It needs none."
        raise InputError(f"no fan fits, so nothing is written. {binds}")
    name = facility.fans.curve.name
    if given or fan is not None:
        facility = evolve(facility, source=GIVEN)
    sheet = next((one.reading for one in vendors.quotations if one.name == name), None)
    # What narrowed this search must not narrow the next.
    written = adopted(facility, sheet)
    written = evolve(written, selection=evolve(written.selection, families=criteria.families))
    return Adoption(
        **circuit.method_keys,
        **assessment(facility),
        **vendors.provenance,
        findings=facility.findings,
        design=written,
        resolved=facility,
    )


def _chosen(design: Design, vendors: Vendors, fan: str | None, *, generic: bool) -> Facility:
    offers = vendors.offers(design.selection)
    if fan is not None:
        with about(argument("fan")):
            families, offers = _named(fan, offers.with_present_ranked(), generic=generic)
        narrowed = evolve(design, selection=evolve(design.selection, families=families))
        return resolve(narrowed, offers, choose=True)
    if not generic:
        design = without_generic_fans(design, offers)
    is_open = not offers.present or (not generic and bool(offers.curves))
    facility = resolve(design, offers, choose=is_open)
    return replacement(facility) or facility


def _named(fan: str, offers: Offers, *, generic: bool) -> tuple[tuple[str, ...], Offers]:
    """Return the families and the curves that a name leaves. A generic name may end in a size."""
    families = {family(key).name: key for key in family_names()} if generic else {}
    families |= {key: key for key in families.values()}
    stem, _, size = fan.rpartition(",")
    known = {slug(name): key for name, key in families.items()}
    if slug(fan) not in known and slug(stem) in known:
        wheel = family(known[slug(stem)]).scaled(diameter=value("fan", size, LENGTH))
        return (), offers._replace(curves=[wheel])
    name = pick("fan", fan, [*(one.name for one in offers.curves), *families])
    curves = [one for one in offers.curves if one.name == name]
    return () if curves else (families[name],), offers._replace(curves=curves)


@frozen(kw_only=True, eq=False, repr=False)
class Adoption(StudyResult, Assessment, ByMethod):
    """A design with its fan, its casing and its cooling written in."""

    findings: tuple[Finding, ...]
    """What is wrong or doubtful in the facility, most severe first."""
    design: Design = python_only()
    """The design, which needs no further change."""
    _resolved: Facility

    def blocks(self) -> Iterator[Block]:
        facility = self._resolved
        yield losses.title(self.design)
        yield from in_brief(facility)
        if facility.fan is not None:
            yield Text(f"Motor and drive: {facility.fan.motor_label}; {facility.fan.drive_label}.")
        if facility.changes:
            yield Heading("Changes from the drawing")
            yield from bullets([change.description for change in facility.changes])
        if facility.unsettled:
            yield Text(f'{facility.unsettled} So the design now has cooling = "none".')
        if self.design.curve.family is not None:
            yield note(GENERIC)

    def write(self, path: FileName, *, force: bool = False) -> None:
        """Write the design, with the comments of its file. It replaces none without `force`."""
        writer.save(self.design, self.guarded(path, force, design=True))
