"""Each piece of long work that the page can order, by its name."""

from collections.abc import Callable
from typing import Any, NamedTuple

import tunnel
from tunnel.api.registry import BRIEF, STEPS, SURVEY
from tunnel.core.notation import printed_as
from tunnel.report.content.new.choices import the_other
from tunnel.web.editing.starters import blank_design
from tunnel.web.studies.calls import bids_in
from tunnel.web.studies.papers import taken_away
from tunnel.web.studies.showing import offer, shown
from tunnel.web.studies.summary import summary
from tunnel.web.wording import plain
from tunnel.web.work import Work

Outcome = dict[str, Any]


class Order(NamedTuple):
    work: Work
    subject: str = ""  # the file to take away, or the fan to adopt


def run(task: str, order: Order) -> Outcome:
    """Do one of the `TASKS`."""
    with printed_as(order.work.notation):
        return shown(STEPS[task], order.work) if task in STEPS else _OTHERS[task](order)


def _new(order: Order) -> Outcome:
    """Return the design nearest to a brief, with what it gave up and the other layout."""
    first = tunnel.new_design(**order.work.arguments(BRIEF), nearest=True)
    with printed_as(first.notation):
        said = [*(one.reason for one in first.given_up), the_other(first.alternatives)]
    return {"text": first.text, "notice": plain(" ".join(said))}


def _survey(order: Order) -> Outcome:
    notice = "Add each part in the order of the flow. Each takes its inlet from the one before."
    return {"text": blank_design(order.work.arguments(SURVEY)), "notice": notice}


def _adopt(order: Order) -> Outcome:
    """Return the design with a bid, or else a generic fan, written in."""
    work, name = order
    bids = [one for one in bids_in(work) if one.name == name]
    adoption = (
        tunnel.adopt(work.design, curve=bids) if bids else tunnel.adopt(work.design, fan=name)
    )
    return offer(work, adoption.design)


_OTHERS: dict[str, Callable[[Order], Outcome]] = {
    "new": _new,
    "survey": _survey,
    "adopt": _adopt,
    "summary": lambda order: summary(order.work),
    "paper": lambda order: taken_away(*order),
}
TASKS = (*STEPS, *_OTHERS)
