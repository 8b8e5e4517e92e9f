"""Read vendors' curves, alone or as a design names them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from attrs import evolve, field, frozen

from tunnel.api.common.arguments import listed, with_keys
from tunnel.core.errors import InputError, about, argument, quote, refuse
from tunnel.core.readout import Readout
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.generic import named_model
from tunnel.fans.drives.frequency import in_rpm
from tunnel.fans.installation.casing import fan_sections
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.performance.offers import Offers
from tunnel.fans.performance.quotation import Quotation
from tunnel.fans.performance.vendor_curve import Casing
from tunnel.fans.settings.cost import same_currency
from tunnel.fans.settings.criteria import Criteria
from tunnel.files.curves.reader import catalog_files, read_quotations
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.parts.datasheet import Datasheet

Curve: TypeAlias = Quotation | FileName
# Where a flag is not named as its key is.
FLAGS = {"name": "--fan"} | {key: f"--curve-{key}" for key in ("rpm", "diameter", "density")}


@frozen
class Vendors:
    """The curves to choose among for a design, and those that are settled for it."""

    design: Design | None
    offered: Sequence[Quotation] = ()
    named: Quotation | None = None  # one that is given, or the design's [curve]
    own: Sequence[Quotation | None] = field()  # of each fan section

    @own.default
    def _named_by_sections(self) -> list[Quotation | None]:
        found: list[Quotation | None] = []
        for _, place, fan in fan_sections(self.design.circuit) if self.design else ():
            with about(f"component {quote(place.name)}: curve"):
                sheet = fan.curve
                read = sheet and read_quotations(Path(sheet.file or ""), evolve(sheet, file=None))
                found.append(_only(read) if read else None)
        return found

    @property
    def quotations(self) -> list[Quotation]:
        return [one for one in (*self.offered, self.named, *self.own) if one is not None]

    @property
    def curve_files(self) -> list[Path]:
        return list(dict.fromkeys(one.path for one in self.quotations))

    @property
    def files(self) -> list[Path]:
        return [*(self.design.paths if self.design else ()), *self.curve_files]

    @property
    def readouts(self) -> list[Readout]:
        every = (read for one in self.quotations for read in one.readouts)
        return list({id(read): read for read in every}.values())

    @property
    def provenance(self) -> dict[str, Any]:
        """The `sources` and the `readouts` of a result that rests on these curves."""
        return {"sources": self.files, "readouts": self.readouts}

    def _in_currency(self, curve: FanCurve) -> FanCurve:
        cost = self.design and self.design.cost
        own = cost.currency if cost else ""
        if not (own and curve.currency) or same_currency(own, curve.currency):
            return curve
        doubt = (
            f"Its price is in {curve.currency}, but the costs are in {own}. It is not converted."
        )
        return evolve(curve, notes=(*curve.notes, doubt))

    def _curve(self, quotation: Quotation, casing: Casing | None) -> FanCurve:
        liquid = self.design is not None and not self.design.circuit.fluid.is_air
        with about(quotation.label):
            advice = "If it is a fan's, head the column with the pressure and its unit."
            refuse(
                quotation.is_a_pump and not liquid, f"it gives a head, as a pump's does. {advice}"
            )
        return quotation.curve(casing, liquid=liquid)

    def _generic(self) -> FanCurve | None:
        if self.design is None or self.design.curve.family is None:
            return None
        with about("curve"):
            sheet = in_rpm(self.design.curve, [])
            refuse(sheet.rpm is None, "give the fan's rpm, or its motor_poles with the frequency")
        return named_model(sheet)

    def offers(self, criteria: Criteria) -> Offers:
        """Return them on total pressure. What a curve leaves unsaid is its fan section's."""
        sections = fan_sections(self.design.circuit) if self.design else []
        casings = [
            Casing(float(place.outlet.area) / criteria.bank().abreast, fan.is_scroll)
            for _, place, fan in sections
        ]
        own = [
            self._curve(one, casing) if one else None
            for one, casing in zip(self.own, casings, strict=True)
        ]
        vacant = next(
            (casing for one, casing in zip(own, casings, strict=True) if one is None), None
        )

        def curve(quotation: Quotation) -> FanCurve:
            return self._in_currency(self._curve(quotation, vacant or next(iter(casings), None)))

        if self.named is None:
            generic = self._generic()
            return Offers(list(map(curve, self.offered)), own, generic)
        is_given = not _is_own(self.design, self.named.path)
        return Offers(list(map(curve, self.offered)), own, curve(self.named), is_given)

    def fans(self, criteria: Criteria) -> FanGroup | None:
        """Return the settled fans in their places, or None if a section is left with no fan."""
        assert self.design is not None
        return self.offers(criteria).present_set(self.design.circuit, criteria)


def vendors_for(design: Design, curve: Curve | None = None) -> Vendors:
    """Read the curves that a design's facility needs. One that names its fan needs no catalog."""
    if curve is not None:
        return one_vendor(design, curve)
    if design.names_a_fan:
        own = _read(Path(design.curve.file), design, {}) if design.curve.file else []
        if len(own) <= 1:
            return _sorted_out(design, own)
    return all_vendors(design)


def one_vendor(design: Design, curve: Curve | None) -> Vendors:
    """Read the curve that is given, or else the design's [curve] if a fan section lacks its own."""
    vendors = Vendors(design)
    if curve is None and vendors.own and None not in vendors.own:
        return vendors
    return evolve(vendors, named=one_quotation(design, curve))


def one_quotation(design: Design, curve: Curve | None, **facts: Any) -> Quotation | None:
    """Read the curve that is given, or else the design's own. Return None if there is neither."""
    curve = curve or design.curve.file
    if curve is None or isinstance(curve, Quotation):
        return curve
    return _only(_read(Path(curve), design, facts))


def all_vendors(
    design: Design | None, curves: Sequence[Curve] = (), catalog: str | None = None
) -> Vendors:
    """Read the curves that are given, the design's own, and those of a catalog."""
    return _sorted_out(design, all_quotations(design, curves, catalog))


def _sorted_out(design: Design | None, quotations: Sequence[Quotation]) -> Vendors:
    """Tell the design's own fan from those on offer.

    A [curve] that holds one fan names the design's own. One that holds several offers them.
    """
    own = [one for one in quotations if _is_own(design, one.path)]
    if len(own) != 1:
        return Vendors(design, quotations)
    return Vendors(design, [one for one in quotations if one is not own[0]], own[0])


def all_quotations(
    design: Design | None, curves: Sequence[Curve] = (), catalog: str | None = None, **facts: Any
) -> list[Quotation]:
    """Read the curves that are given, the design's own, and those of a catalog, each file once."""
    named: list[Curve] = listed(curves)
    if design is not None:
        named += filter(None, [design.curve.file])
        catalog = catalog or design.selection.catalog
    found: list[Quotation] = []
    seen: set[Path] = set()
    for one in [*named, *(catalog_files(Path(catalog)) if catalog else ())]:
        if isinstance(one, Quotation):
            found.append(one)
        elif Path(one).resolve() not in seen:
            found += _read(Path(one), design, facts)
        seen.add(found[-1].path.resolve())
    if facts and not found:
        name = next(iter(facts))
        advice = f" For a duty, give {argument('static_pressure')}." * (name == "pressure_kind")
        raise InputError(
            f"{argument(name, FLAGS.get(name, ''))} describes a vendor's curve, and none is "
            f"given.{advice}"
        )
    return found


def read_curve(path: FileName, **facts: Any) -> Quotation:
    """Read a vendor's fan curve.

    Parameters
    ----------
    path
        The vendor's table: text, or a workbook.
    **facts
        Keys of a design's [curve], for what the file leaves unsaid.

    Returns
    -------
    Quotation
        The curve, which any study takes.

    Examples
    --------
    >>> tunnel.read_curve("quotation-a.csv", motor="3 kW").name
    'Invented A'
    """
    return _only(read_curves(path, **facts))


def _only(found: list[Quotation]) -> Quotation:
    if len(found) > 1:
        names = ", ".join(quote(one.name) for one in found[:12])
        choice = argument("name", FLAGS["name"])
        raise InputError(
            f"{found[0].path}: holds several curves: {names}. Choose one with {choice}."
        )
    return found[0]


def read_curves(path: FileName, **facts: Any) -> list[Quotation]:
    """Read every fan curve in a vendor's file.

    Parameters
    ----------
    path
        The vendor's table: text, or a workbook.
    **facts
        Keys of a design's [curve], for what the file leaves unsaid.

    Returns
    -------
    list of Quotation
        The curves, in the file's order.

    Examples
    --------
    >>> [curve.name for curve in tunnel.read_curves("quotation-b.csv")]
    ['Invented B']
    """
    return _read(Path(path), None, facts)


def _read(path: Path, design: Design | None, facts: Mapping[str, Any]) -> list[Quotation]:
    """Read a file's curves.

    `facts` override the design's [curve], which counts only if it names this file or none.
    """
    stated = Datasheet() if design is None else design.curve
    if stated.family is not None or (stated.file is not None and not _is_own(design, path)):
        stated = Datasheet()
    return read_quotations(path, with_keys(evolve(stated, file=None), facts, FLAGS))


def _is_own(design: Design | None, path: Path) -> bool:
    """Say whether a file is the one that a design's [curve] names."""
    own = design.curve.file if design else None
    return own is not None and Path(own).resolve() == path.resolve()
