"""What a built circuit loses beyond a method's sum: the effect of upstream parts, and flaws."""

from collections.abc import Sequence
from typing import NamedTuple

from tunnel.circuit.chain import Chain
from tunnel.circuit.solver import Stage
from tunnel.core.arrays import Real, clipped
from tunnel.parts.base.passage import Passage, Term
from tunnel.physics.losses.diffusers import DEVELOPED_LENGTH
from tunnel.physics.workmanship import WORKMANSHIP


class Built(NamedTuple):
    """One component, as it will be."""

    stage: Stage
    upstream_terms: list[Term]
    has_flaws: bool

    @property
    def upstream_loss(self) -> Real:
        return sum((term.pressure_loss for term in self.upstream_terms), 0.0)

    @property
    def terms(self) -> list[Term]:
        return self.stage.terms + self.upstream_terms

    def is_flawed(self, term: Term) -> bool:
        return self.has_flaws and term.correlation.flawless

    @property
    def workmanship_loss(self) -> Real:
        flawed = (term.pressure_loss for term in self.terms if self.is_flawed(term))
        return (WORKMANSHIP.median - 1) * sum(flawed, 0.0)

    @property
    def expected_loss(self) -> Real:
        return self.stage.pressure_loss + self.upstream_loss + self.workmanship_loss


def as_built(circuit: Chain, stages: Sequence[Stage]) -> list[Built]:
    """Return each stage with what upstream parts and workmanship add.

    A measured k or a calibration already holds both, and is left as it is.
    """
    layer: Real = 0.0
    # A first lap round a loop finds the layer with which its first part starts.
    for _ in range(2 if circuit.kind == "closed" else 1):
        fed: list[list[Passage]] = []
        for stage in stages:
            fed.append([])
            for piece in stage.passage.place.pieces:
                fed[-1].append(Passage(piece, stage.passage.stream, layer))
                layer = piece.component.layer_after(fed[-1][-1])
                layer = clipped(layer, 0.0, DEVELOPED_LENGTH)

    built = []
    for stage, passages in zip(stages, fed, strict=True):
        place = stage.passage.place
        measured = place.component.k is not None or stage.calibration is not None
        terms = [
            term
            for passage in ([] if measured else passages)
            for term in passage.place.component.upstream_terms(passage)
        ]
        built.append(Built(stage, terms, circuit.has_test_section and not measured))
    return built
