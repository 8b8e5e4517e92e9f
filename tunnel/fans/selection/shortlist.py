"""Everything that a buyer weighs about one candidate."""

from attrs import frozen

from tunnel.core.cached import cached_property
from tunnel.fans.operation.margin import chance
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.clauses import Clause, clauses
from tunnel.fans.selection.energy import Economics, economics, part_loads
from tunnel.fans.selection.regulations import Compliance, compliance
from tunnel.fans.selection.selection import Selection

IN_CASING = "casing"


@frozen(slots=False)
class Appraisal:
    """What a buyer weighs about one fan.

    Each figure is worked out when it is first wanted, since few fans of a large catalog are shown.
    """

    rank: int | str
    fan: Candidate
    _selection: Selection

    @cached_property
    def part_loads(self) -> dict[float, float | None]:
        return part_loads(self.fan)

    @cached_property
    def compliance(self) -> Compliance:
        return compliance(self.fan, self._selection.criteria.supply)

    @cached_property
    def clauses(self) -> tuple[Clause, ...]:
        return clauses(self.fan, self._selection.criteria)

    @property
    def failed(self) -> list[Clause]:
        """The clauses of the specification that it does not meet."""
        return [one for one in self.clauses if one.met is False]

    @cached_property
    def economics(self) -> Economics:
        return economics(self.fan, *self._selection.ranking)

    @cached_property
    def chance(self) -> float | None:
        """The probability (0 to 1) that the built tunnel reaches its speed, in the hardest case."""
        return chance(self.fan.group, self.fan.cases.values(), self.fan.top.ratio)


def shortlist(selection: Selection, count: int) -> list[Appraisal]:
    """Return the fans that are worth showing.

    They are the best few, every vendor's fan, and the best in the drawn casing.
    """
    ranked: list[tuple[int | str, Candidate]] = [
        (rank, fan)
        for rank, fan in enumerate(selection.candidates, 1)
        if rank <= count or not fan.curve.generic
    ]
    kept = selection.best_in_casing
    if kept is not None and not any(kept.same_as(fan) for _, fan in ranked):
        ranked.append((IN_CASING, kept))
    return [Appraisal(rank, fan, selection) for rank, fan in ranked]
