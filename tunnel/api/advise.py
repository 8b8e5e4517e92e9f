"""Rank the remedies for a design, and plan them."""

from collections.abc import Iterator, Mapping

from attrs import frozen

from tunnel.api.common.arguments import Quantity, basis_named, check_single
from tunnel.api.common.curves import Curve
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import document, in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.remedies import Counsel, Savings, counsel, with_money
from tunnel.api.common.result import StudyResult
from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import pick
from tunnel.core.records import python_only
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.report.blocks import Block, Heading, Text, bullets
from tunnel.report.content import advise as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies.advise import plan as advice
from tunnel.studies.advise.state import state_of


@in_its_units
def advise(
    design: Design,
    *,
    curve: Curve | None = None,
    hours: Quantity = None,
    energy_price: Quantity = None,
    prices: Mapping[str, Quantity] | None = None,
    basis: str = EXPECTED,
) -> "Remedies":
    """Try each standard remedy alone, rank them by the power saved, and plan them.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    curve
        The present fan's curve, or its path. By default it is the design's.
    hours
        The use in a year at the design's speed, in s or as text such as "400 h".
    energy_price
        The price of a kilowatt-hour.
    prices
        The prices of remedies, by their names.
    basis
        The loss to work on: "expected", or "method" for the textbook figure.

    Returns
    -------
    Remedies
        The remedies and their plan, with the `design` that results.

    Examples
    --------
    >>> best = tunnel.advise(tunnel.load("enp-insert")).remedies[0]
    >>> best.remedy
    'Let the divergent of Lower chamber take the length of Lower duct'
    """
    check_single(design)
    design = with_money(design, hours, energy_price, prices)
    facility, vendors = facility_of(design, curve)
    found = counsel(state_of(facility, basis_named(basis)), design, prices or ())
    planned, dropped = advice.design_after(design, found.plan.after.design)
    # A fan that is yet to be bought is only taken to keep its efficiency, so choose it again.
    is_to_buy = found.plan.before.plant.assumed is not None
    after = resolve(planned, facility.offers) if is_to_buy and found.plan.steps else None
    drawn = design.solve()
    return Remedies(
        **design.circuit.method_keys,
        **found.savings,
        **assessment(facility),
        **vendors.provenance,
        basis=found.plan.before.basis,
        air_power=float(drawn.air_power),
        expected_power=float(drawn.power_on(EXPECTED)),
        planned=assessment(after) if after else None,
        design=planned,
        before=design,
        resolved=facility,
        after=after,
        counsel=found,
        dropped=dropped,
    )


@frozen(kw_only=True, eq=False, repr=False)
class Remedies(StudyResult, Assessment, Savings, ByMethod):
    """The remedies for a design. The verdict and the facility are those before any of them."""

    basis: str
    """The loss that the savings are on: "expected" or "method"."""
    air_power: float
    """The air power today on the method's sum, in W."""
    expected_power: float
    """The air power today on the expected loss, in W."""
    planned: Assessment | None
    """The facility after the plan, with its fan chosen anew, if the fan is yet to be bought."""
    design: Design = python_only()
    """The design with the plan carried out."""
    _before: Design
    _resolved: Facility
    _after: Facility | None
    _counsel: Counsel
    _dropped: list[str]

    def blocks(self) -> Iterator[Block]:
        state = self._counsel.plan.before
        yield losses.title(self._before)
        yield Text(f"{content.need(state, self._resolved)} {content.verdict(self._counsel.plan)}")
        if self._after is not None:
            yield Text(content.chosen_again(self._after))
        yield Heading("Before the plan")
        yield from in_brief(self._resolved)
        yield from self._counsel.blocks()
        yield from bullets(
            [f"The planned design lacks {one}: its part is gone." for one in self._dropped]
        )

    def applied(self, name: str) -> Design:
        """Return the design with one remedy carried out, given by its name."""
        options = {one.name: one.after.design for one in reversed(self._counsel.options)}
        return advice.design_after(self._before, options[pick("remedy", name, options)])[0]

    @document
    def write(self, path: FileName, *, force: bool = False) -> None:
        steps = "".join(f"\n- {one.remedy}." for one in self._counsel.plan.steps)
        heading = f"With these remedies:{steps}" if steps else "No remedy was planned."
        writer.save(self.design, self.guarded(path, force, design=True), heading)
