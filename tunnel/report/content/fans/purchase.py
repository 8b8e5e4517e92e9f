"""The purchase paper: which bid to buy and why, in money, and each bid against each clause."""

from collections.abc import Iterator, Sequence

from tunnel.core.units import ELECTRICAL, ENERGY, FLOW, FRACTION, HOURS, SPEED, show
from tunnel.core.wording import lower_first, upper_first
from tunnel.fans.operation.margin import FAIR_CHANCE, odds
from tunnel.fans.selection.clauses import Clause, clauses_of_rejected
from tunnel.fans.selection.purchase import Purchase, Rival
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.fans.settings.cost import CASING, Cost
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Heading,
    Table,
    Text,
    bullets,
    counted,
    joined,
    listed,
    note,
    price,
)
from tunnel.report.content.common.causes import gravest_causes

_MOST_BIDS = 8  # on the first page
_A_THOUSAND_HOURS = 1000 * 3600.0  # s
_MARKS = {True: "Met", False: "NOT MET", None: "To confirm"}


def decision(found: Purchase, selection: Selection) -> Iterator[Block]:
    """Yield the recommendation, with its sums and its conditions."""
    yield Text(recommendation(found, selection), "verdict")
    if found.winner is not None:
        yield Text(_purpose(found.winner))
        yield from _sums(found.bids[:_MOST_BIDS], selection)
    for title, lines in (
        ("Before ordering", conditions(found)),
        ("What would change the choice", list(_flips(found, selection))),
        ("Bids that are ruled out", _ruled_out(found, selection)),
    ):
        if lines:
            yield Heading(title, 2)
            yield from bullets(lines)


def recommendation(found: Purchase, selection: Selection) -> str:
    """Say which bid to buy, and why."""
    winner, cost = found.winner, selection.ranking.cost
    if found.own is not None and not found.own.failed:
        keep = f"Buy nothing yet: the tunnel's own fan, {found.own.fan.name}, meets the duty."
        if winner is None:
            return keep
        return f"{keep} If it is to be replaced, buy {winner.fan.name}. {_why(found, selection)}"
    if winner is None:
        return "Buy none of these: no bid meets the specification. Ask the vendors to bid again."
    whole = winner.economics.whole_price
    offer = f"{winner.fan.name}{'' if whole is None else f', for {_exactly(whole, cost)}'}"
    if CASING in winner.economics.missing_prices:
        offer += " and the cost of a new casing"
    if not winner.failed:
        return f"Buy {offer}. {_why(found, selection)}{_unless(found, cost)}"
    text = (
        f"The best bid is {offer}, but it fails the specification on {_subjects(winner.failed)}. "
        "Do not order it until that is put right or waived."
    )
    if (other := found.first_compliant) is None:
        return f"{text} No other bid meets every clause."
    extra = found.rivals[found.bids.index(other) - 1].extra_cost
    more = "" if extra is None or extra < 0 else f", which costs {_about(extra, cost)} more to own"
    return f"{text} Otherwise buy {other.fan.name}{more}."


def _unless(found: Purchase, cost: Cost | None) -> str:
    """Say what a casing that has no price may cost, before the next bid is the better buy."""
    lead = found.rivals[0].extra_cost if found.rivals else None
    lacking = [CASING in one.economics.missing_prices for one in found.bids[:2]]
    if lead is None or lead < 0 or lacking != [True, False] or found.bids[1].failed:
        return ""
    return f" If the casing costs more than that {_about(lead, cost)}, buy {found.rivals[0].name}."


def _why(found: Purchase, selection: Selection) -> str:
    winner, cost = found.bids[0], selection.ranking.cost
    total, text = winner.economics.life_cycle_cost, ""
    if total is not None and cost is not None:
        text = f"With its electricity over {cost.years:g} years, it costs {_about(total, cost)}"
    if not found.rivals:
        only = "It is the only bid" + " that passes" * bool(found.refused) + "."
        return f"{only} {text}." if text else only
    second, extra = found.bids[1], found.rivals[0].extra_cost
    if extra is not None and extra >= 0:
        return f"{text}, which is {_about(extra, cost)} less than the next bid, {second.fan.name}."
    if len(second.fan.broken_rules) > len(winner.fan.broken_rules):
        cheaper = "" if extra is None else f" would cost {_about(-extra, cost)} less, but it"
        fault = gravest_causes(second.fan.broken_rules)
        return f"{text}{'. ' * bool(text)}{second.fan.name}{cheaper} has a fault: {fault}."
    if text:
        return f"{text}. That of the next bid, {second.fan.name}, is not known."
    return f"It uses the least electricity. {_without_money(winner, second, selection)}"


def _without_money(winner: Appraisal, second: Appraisal, selection: Selection) -> str:
    """Say how two bids stand where their life-cycle costs are not known, and what is lacking."""
    (usage, cost), ours, theirs = selection.ranking, winner.economics, second.economics
    sentences = []
    if ours.whole_price is not None and theirs.whole_price is not None:
        more = ours.whole_price - theirs.whole_price
        side = "more" if more > 0 else "less"
        sentences.append(
            f"It costs {_exactly(abs(more), cost)} {side} to buy than {second.fan.name}."
        )
        if more <= 0:
            return sentences[0]
    if winner.fan.input_power and second.fan.input_power:
        saved = show(
            _A_THOUSAND_HOURS * (second.fan.input_power - winner.fan.input_power), ENERGY, 2
        )
        sentences.append(f"It saves {saved} in each {show(_A_THOUSAND_HOURS, HOURS)} at the duty.")
    lacking = ["each bid's price"] * (ours.price is None or theirs.price is None)
    lacking += ["the hours of use"] * (not usage) + ["the price of electricity"] * (cost is None)
    if lacking:
        sentences.append(f"That may not make it the cheapest: to tell, give {joined(lacking)}.")
    return " ".join(sentences)


def _purpose(winner: Appraisal) -> str:
    fan = winner.fan
    text = f"The {fan.curve.noun} is to move {show(fan.point.flow, FLOW, 3)}"
    if fan.installation is not None and fan.installation.circuit.has_test_section:
        text = (
            f"The {fan.curve.noun} is to give {show(fan.point.speed, SPEED, 3)} in the test section"
        )
    weeks = fan.curve.delivery
    text += "." if weeks is None else f". {fan.name} can be delivered in {weeks:g} weeks."
    return text


def _sums(bids: Sequence[Appraisal], selection: Selection) -> Iterator[Block]:
    usage, cost = selection.ranking
    years = "" if cost is None else f", {cost.years:g} years"

    def row(one: Appraisal) -> dict[Column, Cell]:
        sums = one.economics
        casing = _sum(sums.casing_price, missing=CASING in sums.missing_prices)
        cells: dict[Column, Cell] = {
            Column("Bid"): one.fan.name,
            Column("Fan", right=True): _sum(sums.price, missing=True),
            Column("Drive", right=True): _sum(sums.drive_price),
            Column("New casing", right=True): casing,
        }
        if sums.energy_present_value is not None:
            cells[Column(f"Electricity{years}", right=True)] = price(
                round(sums.energy_present_value)
            )
        cells[Column("In all", right=True)] = _sum(
            sums.life_cycle_cost and round(sums.life_cycle_cost)
        )
        if cost is None or not usage:
            cells[Column("A year", ENERGY, 3)] = sums.yearly_energy
            cells[Column("Input", ELECTRICAL, 3)] = one.fan.input_power
        cells[Column("Specification")] = _standing(one.clauses)
        return cells

    rows = list(map(row, bids))
    every = dict.fromkeys(key for one in sorted(rows, key=len, reverse=True) for key in one)
    known = [key for key in every if any(one.get(key) is not None for one in rows)]
    yield Table(known, [[one.get(key) for key in known] for one in rows])
    text = f"Sums are in {cost.currency}. " if cost and cost.currency else ""
    if not any(one.economics.drive_price for one in bids):
        text += "Each fan's price is taken to hold its motor and drive, as the specification asks. "
    if cost is not None and usage:
        text += (
            f"Electricity is our estimate, for {show(sum(one.hours for one in usage), HOURS)} a "
            f"year at {cost.energy_price:g} a kWh, discounted at "
            f"{show(cost.discount_rate, FRACTION)} a year. "
        )
    yield note(f"{text}Fitting is not counted.")


def _sum(amount: float | None, *, missing: bool = False) -> str | None:
    return ("no price" if missing else None) if amount is None else price(amount)


def _standing(clauses: Sequence[Clause]) -> str:
    if failed := [one for one in clauses if one.met is False]:
        return f"Fails on {_subjects(failed)}"
    doubts = sum(one.met is None for one in clauses)
    return f"Met, with {counted(doubts, 'point')} to confirm" if doubts else "Met"


def conditions(found: Purchase) -> list[str]:
    """Return what to settle before the recommended bid is ordered."""
    if (winner := found.winner) is None:
        return []
    name, lines = winner.fan.name, []
    for one in winner.failed:
        lines.append(
            f"{name} fails on {one.clause}. Required: {lower_first(one.required)}. "
            f"Offered: {lower_first(one.offered)}."
        )
    if CASING in winner.economics.missing_prices:
        lines.append(
            f"Get a price for the new casing: {name} needs {joined(winner.fan.changes)} rebuilt."
        )
    if unpriced := [one.fan.name for one in found.bids if one.economics.price is None]:
        lines.append(f"Get a price for {listed(unpriced)}.")
    if doubts := [one for one in winner.clauses if one.met is None]:
        lines.append(f"Have its vendor confirm the {_subjects(doubts)} in writing.")
    lines += [one for one in winner.fan.curve.notes if one.startswith("Its price is in")]
    if others := [one for one in winner.fan.broken_rules if one not in winner.fan.concessions]:
        lines.append(f"Have an engineer look at this: with {name}, {gravest_causes(others)}.")
    if winner.chance is not None and winner.chance < FAIR_CHANCE:
        lines.append(
            f"The chance that the built tunnel reaches its speed is only {odds(winner.chance)}. "
            "Have the margin raised, and weigh the bids again."
        )
    return lines


def _flips(found: Purchase, selection: Selection) -> Iterator[str]:
    (usage, cost), winner = selection.ranking, found.winner
    for bid, rival in zip(found.bids[1:_MOST_BIDS], found.rivals, strict=False):
        assert winner is not None
        if rival.extra_cost is not None and rival.extra_cost < 0:
            yield f"{rival.name} costs less to own, and would win if its fault were put right."
        elif ways := list(_ways_to_win(rival, winner, sum(one.hours for one in usage), cost)):
            unpriced = CASING in bid.economics.missing_prices
            before = " That is before its own new casing, which has no price." * unpriced
            yield f"{rival.name} would cost less to own {', or '.join(ways)}.{before}"
        elif rival.extra_cost is not None:
            yield f"{rival.name} would cost more to own even as a gift."


def _ways_to_win(rival: Rival, winner: Appraisal, use: float, cost: Cost | None) -> Iterator[str]:
    if rival.wins_below_price is not None:
        yield f"at a price below {_about(rival.wins_below_price, cost)}"
    if rival.extra_cost is not None and CASING in winner.economics.missing_prices:
        yield f"if the casing for {winner.fan.name} cost over {_about(rival.extra_cost, cost)}"
    if rival.wins_at_use is not None:
        side = "more" if rival.wins_with_more_use else "less"
        hours = show(rival.wins_at_use, HOURS, 2)
        yield f"if the tunnel ran {side} than {hours} a year, in place of {show(use, HOURS)}"


def _ruled_out(found: Purchase, selection: Selection) -> list[str]:
    lines = [
        f"{name} fails on {_subjects([one for one in clauses if one.met is False])}."
        for name, clauses in _judged(found, selection)
    ]
    more = len(found.refused) - len(lines)
    return lines + [f"The study lists {more} more."] * bool(more)


def _judged(found: Purchase, selection: Selection) -> list[tuple[str, tuple[Clause, ...]]]:
    """Return the clauses of the bids that come nearest to passing, each after its name."""
    nearest = found.refused[:_MOST_BIDS]
    return [(one.curve.name, clauses_of_rejected(one, selection.criteria)) for one in nearest]


def side_by_side(found: Purchase, selection: Selection) -> Table:
    """Return one table of the clauses, with a column for each bid."""
    bids = _with_their_clauses(found, selection)
    by_subject = [{one.clause: one for one in clauses} for _, clauses in bids]
    rows = []
    for subject in dict.fromkeys(subject for own in by_subject for subject in own):
        clauses = [own.get(subject) for own in by_subject]
        asked = {one.required for one in clauses if one}
        required = asked.pop() if len(asked) == 1 else None
        offers = (_offer(one, states_its_need=not required) if one else None for one in clauses)
        rows.append([upper_first(subject), required or "Depends on the fan", *offers])
    titles = ("Clause", "Required", *(name for name, _ in bids))
    return Table([Column(title) for title in titles], rows)


def _offer(clause: Clause, *, states_its_need: bool) -> str:
    need = f" (required: {lower_first(clause.required)})" * states_its_need
    return f"{_MARKS[clause.met]}: {lower_first(clause.offered)}{need}"


def _with_their_clauses(
    found: Purchase, selection: Selection
) -> list[tuple[str, tuple[Clause, ...]]]:
    shown = (*found.bids[:_MOST_BIDS], *filter(None, [found.own]))
    return [*((one.fan.name, one.clauses) for one in shown), *_judged(found, selection)]


def against_the_clauses(found: Purchase, selection: Selection) -> Iterator[Block]:
    """Yield a table for each bid, of what each clause requires and what the bid offers."""
    columns = [Column("Clause"), Column("Required"), Column("Offered"), Column("Result")]
    for name, clauses in _with_their_clauses(found, selection):
        yield Heading(name, 2)
        rows = [
            [upper_first(one.clause), one.required, one.offered, _MARKS[one.met]] for one in clauses
        ]
        yield Table(columns, rows)
    yield note(
        "A bid's duty is that of the tunnel with this fan in it, so it differs from the "
        "specification's by what its own casing and junction lose."
    )


def _subjects(clauses: Sequence[Clause]) -> str:
    return joined(list(dict.fromkeys(one.clause.partition(",")[0] for one in clauses)))


def _about(amount: float, cost: Cost | None) -> str:
    return _exactly(round(amount), cost)


def _exactly(amount: float, cost: Cost | None) -> str:
    return price(amount, cost.currency if cost else "")
