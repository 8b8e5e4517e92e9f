"""Rank the remedies for a design, and plan them."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, basis_named, check_single, optional, value
from tunnel.api.common.curves import Curve
from tunnel.api.common.facility import facility_of, shared_figures
from tunnel.api.common.result import Answer
from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import argument, pick, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.units import HOURS, NUMBER
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.settings.cost import Cost, Price, Usage
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Text, bullets
from tunnel.report.content import advise as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies.advise import plan as advice
from tunnel.studies.advise.options import Option
from tunnel.studies.advise.state import State, state_of

# For a design that has no [cost] table. Every output that rests on them states them.
_USUAL_YEARS, _USUAL_DISCOUNT = 10, 0.05


def with_money(
    design: Design, hours: Quantity, energy_price: Quantity, prices: Mapping[str, Quantity] | None
) -> Design:
    if (yearly := optional("hours", hours, HOURS)) is not None:
        design = evolve(design, usage=(Usage(speed=float(design.solve().speed), hours=yearly),))
    cost = design.cost
    if (tariff := optional("energy_price", energy_price, NUMBER, NOT_NEGATIVE)) is not None:
        usual = Cost(energy_price=tariff, years=_USUAL_YEARS, discount_rate=_USUAL_DISCOUNT)
        cost = usual if cost is None else evolve(cost, energy_price=tariff)
    if prices:
        needs = f"{argument('hours')} and {argument('energy_price')}, or [[usage]] and [cost]"
        refuse(cost is None or not design.usage, f"a payback needs {needs}")
        assert cost is not None
        given = (
            Price(remedy=name, amount=value("price", amount, NUMBER, NOT_NEGATIVE))
            for name, amount in prices.items()
        )
        cost = evolve(cost, prices=(*given, *cost.prices))
    return evolve(design, cost=cost)


class Counsel(NamedTuple):
    """The remedies for a design, and their plan."""

    remedies: list[advice.Advice]
    plan: advice.Plan
    options: list[Option]

    def figures(self) -> dict[str, Any]:
        return {
            "input_power": self.plan.before.input_power,
            "remedies": self.remedies,
            "plan": self.plan.steps,
            "planned_input_power": self.plan.after.input_power,
        }

    def blocks(self) -> Iterator[Block]:
        if self.plan.steps:
            yield Heading("The plan")
            yield from content.planned(self.plan)
        yield Heading("Each remedy alone")
        yield from content.ranked(self.remedies, self.plan.before.design.cost)
        yield from content.basis(self.plan)


def counsel(state: State) -> Counsel:
    """Try each remedy on a tunnel, and plan them."""
    design = state.design
    options = advice.worthwhile(state)
    found = Counsel(list(map(advice.appraised, options)), advice.plan(state), options)
    advice.check_prices(design.cost, (one.name for one in (*found.remedies, *found.plan.steps)))
    return found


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

    `curve` is the present fan's. `hours` are a year's, at the design's speed. `prices` are by
    the remedies' names. The savings are on the expected loss, or with `basis` "method" on its sum.

    >>> best = tunnel.advise(tunnel.load("enp-insert")).remedies[0]
    >>> best.remedy
    'Let the divergent of Lower chamber take the length of Lower duct'
    """
    check_single(design)
    design = with_money(design, hours, energy_price, prices)
    facility, vendors = facility_of(design, curve)
    found = counsel(state_of(facility, basis_named(basis)))
    planned, dropped = advice.design_after(design, found.plan.after)
    # A fan that is yet to be bought is only taken to keep its efficiency, so choose it again.
    is_to_buy = found.plan.before.plant.assumed is not None
    after = resolve(planned, facility.offers) if is_to_buy and found.plan.steps else None
    return Remedies(planned, design, facility, after, found, dropped, **vendors.provenance)


@frozen(eq=False, repr=False)
class Remedies(Answer):
    design: Design  # with the plan carried out
    _before: Design
    _facility: Facility
    _planned: Facility | None
    _counsel: Counsel
    _dropped: list[str]

    def figures(self) -> dict[str, Any]:
        state, drawn = self._counsel.plan.before, self._before.solve()
        return {
            **self._before.circuit.basis,
            "basis": state.basis,
            "air_power": drawn.air_power,
            "expected_power": drawn.power_on(EXPECTED),
            **self._counsel.figures(),
            **shared_figures(self._facility),
            "planned": self._planned and shared_figures(self._planned),
        }

    def blocks(self) -> Iterator[Block]:
        state = self._counsel.plan.before
        yield losses.title(self._before)
        yield Text(f"{content.need(state, self._facility)} {content.verdict(self._counsel.plan)}")
        if self._planned is not None:
            yield Text(content.chosen_again(self._planned))
        yield Heading("Before the plan")
        yield from in_brief(self._facility)
        yield from self._counsel.blocks()
        yield from bullets(
            [f"The planned design lacks {one}: its part is gone." for one in self._dropped]
        )

    def applied(self, name: str) -> Design:
        """The design with one remedy, by its name."""
        options = {one.name: one.after for one in reversed(self._counsel.options)}
        return advice.design_after(self._before, options[pick("remedy", name, options)])[0]

    def write(self, path: FileName, *, force: bool = False) -> None:
        steps = "".join(f"\n- {one.remedy}." for one in self._counsel.plan.steps)
        heading = f"With these remedies:{steps}" if steps else "No remedy was planned."
        writer.save(self.design, self.guarded(path, force, design=True), heading)
