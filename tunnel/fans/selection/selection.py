"""The outcome of a search: the duty, the fans that pass and those that do not."""

from collections.abc import Mapping

from attrs import frozen

from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.limits import Fault
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria


@frozen
class Rejection:
    curve: FanCurve
    faults: tuple[Fault, ...]
    candidate: Candidate | None = None

    @property
    def reason(self) -> str:
        return "; ".join(fault.reason for fault in self.faults)

    @property
    def miss(self) -> float:
        return sum(fault.miss for fault in self.faults)


Outcome = Candidate | Rejection


@frozen
class Selection:
    """The outcome of a search.

    `duties` are those of the casing as drawn, and each candidate has its own for its casing.
    """

    duties: Mapping[str, Duty]
    share: Duty  # one fan's part of the first duty
    bank: Bank
    criteria: Criteria
    ranking: Ranking
    candidates: tuple[Candidate, ...] = ()  # best first
    rejected: tuple[Rejection, ...] = ()  # every vendor's curve, and the generic near misses
    advice: tuple[str, ...] = ()  # what to relax, if nothing fits
    fixed: Candidate | None = None  # a fan of fixed speed that would have come first
    casing: float | None = None  # the largest wheel that an in-line fan section holds
    best_in_casing: Candidate | None = None
    confidence: float | None = None  # the chance from which the margin was set
    shares: tuple[Duty, ...] = ()  # one fan's part of each case's duty
    uncooled: "Selection | None" = None  # the duties without the cooling, if any is added
    static_pressure: float | None = None  # of a duty that is given so. Its total is the best fan's

    @property
    def duty(self) -> Duty:
        return next(iter(self.duties.values()))

    @property
    def drawn_duty(self) -> Duty:
        """The duty of the first case, before any cooling is added."""
        return (self.uncooled or self).duty

    @property
    def drawn_share(self) -> Duty:
        """One fan's part of that."""
        return (self.uncooled or self).share

    @property
    def best(self) -> Candidate | None:
        return self.candidates[0] if self.candidates else None

    @property
    def margin(self) -> float:
        """The best fan's margin. Under a confidence, each casing has the margin that it needs."""
        return self.criteria.margin if self.best is None else self.best.margin

    @property
    def what_binds(self) -> str:
        """Where no fan passes: the limit that the nearest misses, and what to relax."""
        nearest = min(self.rejected, key=lambda one: one.miss, default=None)
        binds = [f"The nearest is {nearest.curve.name}: {nearest.reason}."] if nearest else []
        return " ".join([*binds, *self.advice[:2]])

    @property
    def two_pole_rpm(self) -> float:
        """The highest synchronous speed, at which Mokrani takes his specific speed."""
        return 60 * self.criteria.frequency
