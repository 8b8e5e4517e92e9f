"""Price, rank and plan remedies, for `advise` and for `audit`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, optional, value
from tunnel.core.errors import about, argument, pick, refuse, slug
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.records import Record
from tunnel.core.units import HOURS, NUMBER
from tunnel.fans.settings.cost import USUAL_DISCOUNT, USUAL_YEARS, Cost, Price, Usage
from tunnel.model.design import Design
from tunnel.model.turbulence_target import Target
from tunnel.report.blocks import Block, Heading, Text, listed
from tunnel.report.content import advise as content
from tunnel.studies.advise import plan as advice
from tunnel.studies.advise.calming import calming
from tunnel.studies.advise.options import Option, too_large
from tunnel.studies.advise.plan import Remedy
from tunnel.studies.advise.state import State


def with_money(
    design: Design, hours: Quantity, energy_price: Quantity, prices: Mapping[str, Quantity] | None
) -> Design:
    """Return the design with the hours of use and the prices that a call gives."""
    if (yearly := optional("hours", hours, HOURS)) is not None:
        design = evolve(design, usage=(Usage(speed=float(design.solve().speed), hours=yearly),))
    cost = design.cost
    if (tariff := optional("energy_price", energy_price, NUMBER, NOT_NEGATIVE)) is not None:
        usual = Cost(energy_price=tariff, years=USUAL_YEARS, discount_rate=USUAL_DISCOUNT)
        cost = usual if cost is None else evolve(cost, energy_price=tariff)
    if prices:
        needs = f"{argument('hours')} and {argument('energy_price')}, or [[usage]] and [cost]"
        refuse(cost is None or not design.usage, f"a payback needs {needs}")
        assert cost is not None
        given = (
            Price(remedy=name, amount=value("price", amount, NUMBER, NOT_NEGATIVE))
            for name, amount in prices.items()
        )
        replaced = set(map(slug, prices))
        kept = (one for one in cost.prices if slug(one.remedy or "") not in replaced)
        cost = evolve(cost, prices=(*given, *kept))
    return evolve(design, cost=cost)


@frozen(kw_only=True, eq=False, slots=False)
class Savings(Record):
    """What each remedy saves alone, and what a plan of them saves together."""

    input_power: float | None
    """The electrical input today, in W."""
    remedies: tuple[Remedy, ...]
    """Each remedy alone, the largest saving first. Their savings do not add."""
    plan: tuple[Remedy, ...]
    """The remedies to carry out, in order, each on top of those before it."""
    planned_input_power: float | None
    """The electrical input once the plan is carried out, in W."""
    turbulence_remedies: tuple[Remedy, ...]
    """The ways to meet a target that is missed: in the least power, and in the least length."""


class Counsel(NamedTuple):
    """The remedies for a design, and their plan."""

    remedies: list[Remedy]
    plan: advice.Plan
    options: list[Option]
    too_large: list[str]  # the remedies that the room does not hold
    ways: list[Remedy]  # to meet the turbulence target
    why_no_way: str
    unused_prices: list[str]  # those of the design's remedies that are not on offer

    @property
    def savings(self) -> "Savings":
        """The figures that a result gives of them."""
        return Savings(
            input_power=self.plan.before.input_power,
            remedies=tuple(self.remedies),
            plan=tuple(self.plan.steps),
            planned_input_power=self.plan.after.input_power,
            turbulence_remedies=tuple(self.ways),
        )

    def blocks(self) -> Iterator[Block]:
        if self.ways or self.why_no_way:
            yield Heading("The turbulence target")
            yield from content.to_the_target(self.ways, self.why_no_way)
        if self.plan.steps:
            yield Heading("The plan")
            yield from content.planned(self.plan)
        yield Heading("Each remedy alone")
        yield from content.ranked(self.remedies, self.plan.before.design)
        if self.too_large:
            yield Text(f"Left out, for want of room: {listed(self.too_large)}.")
        if self.unused_prices:
            yield Text(f"Priced, but not on offer: {listed(self.unused_prices)}.")
        yield from content.basis(self.plan)


def counsel(state: State, design: Design, priced: Iterable[str] = ()) -> Counsel:
    """Try each remedy on a tunnel, and plan them. The `design` has the cases that a state lacks.

    A remedy that a call has `priced` must be on offer. One that the design prices need not be,
    since it may have been carried out.
    """
    options = advice.worthwhile(state)
    remedies = list(map(advice.appraised, options))
    target = Target.of(design)
    ways, why_no_way = calming(state, target)
    plan, left_out = advice.plan(state, target, ways[:1]), too_large(state)
    to_the_target = list(map(advice.appraised, ways))
    offered = [*(one.name for one in (*remedies, *plan.steps, *to_the_target)), *left_out]
    with about("price"):
        for name in priced:
            pick("remedy", name, offered)
    known, prices = set(map(slug, offered)), design.cost.prices if design.cost else ()
    unused = [one.remedy for one in prices if one.remedy and slug(one.remedy) not in known]
    return Counsel(
        remedies=remedies,
        plan=plan,
        options=[*options, *ways],
        too_large=left_out,
        ways=to_the_target,
        why_no_way=why_no_way,
        unused_prices=unused,
    )
