"""Thin resistances across the stream: woven screens and perforated plates."""

from collections.abc import Iterator
from typing import ClassVar

from attrs import frozen

from tunnel.core.arrays import Real, first, least
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, OPEN_FRACTION, UNIT_INTERVAL, number, one_of, quantity
from tunnel.core.findings import Check, at_least
from tunnel.core.units import FRACTION, INCH, PITCH, SMALL_LENGTH, show
from tunnel.parts.base.component import Component
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sketch import Mark, across
from tunnel.physics.correlation import Correlation
from tunnel.physics.flow import turbulence
from tunnel.physics.flow.turbulence import LEAST_POROSITY
from tunnel.physics.losses import conditioners
from tunnel.physics.methods import Method

SCREEN_SPACING_WIRES = 500


@frozen(kw_only=True, eq=False, repr=False)
class Screen(Component):
    """A woven screen of round wire. `mesh` is the number of wires to the inch.

    Give its `wire` with a `pitch` or a `mesh`; or its `porosity`; or a `k` alone.
    """

    kind = "screen"
    starter: ClassVar = {"wire": "0.5 mm", "pitch": "2.5 mm"}
    correlations = (conditioners.eckert_screen, conditioners.wieghardt_screen)
    damps = True
    is_a_grid = True

    wire: Real | None = quantity(SMALL_LENGTH, None)
    """The diameter of a wire."""
    pitch: Real | None = quantity(PITCH, None, rivals=("mesh", "porosity"))
    """The distance from one wire to the next."""
    mesh: Real | None = number(None, noun="mesh", rivals=("pitch", "porosity"))
    """Wires to the inch, in place of a pitch."""
    _porosity: Real | None = quantity(FRACTION, None, OPEN_FRACTION, rivals=("pitch", "mesh"))
    """The open share of its face."""

    def validate(self) -> None:
        one_of(self, "pitch", "mesh", "porosity", required=self.k is None)
        pitch = self._pitch
        if self.wire is None:
            refuse(pitch is not None, "wire: is missing, and a pitch or a mesh needs it")
            refuse(self.correlation == "wieghardt", "wire: is missing, and Wieghardt's needs it")
        elif pitch is not None:
            refuse(
                self.wire >= pitch,
                lambda where: (
                    "wire: must be thinner than the pitch, "
                    f"{show(first(pitch, where), SMALL_LENGTH)}"
                ),
            )

    @property
    def _pitch(self) -> Real | None:
        return self.pitch if self.mesh is None else INCH / self.mesh

    @property
    def wire_pitch(self) -> Real | None:
        """The distance between wires in m, as stated or from the porosity, if that is known."""
        if self.wire is None or self._porosity is None:
            return self._pitch
        return self.wire / (1 - self._porosity**0.5)

    @property
    def porosity(self) -> Real | None:
        if self.wire is None or self._pitch is None:
            return self._porosity
        return (1 - self.wire / self._pitch) ** 2

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield across(0.0, place.span, dashed=True)

    @property
    def wake_length(self) -> Real:
        return 0.0 if self.wire is None else SCREEN_SPACING_WIRES * self.wire

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.wire is None:
            return conditioners.screen_by_porosity
        usual = super().chosen(method, place)
        is_open = self.porosity is not None and least(self.porosity) > conditioners.OPEN_SCREEN
        if usual is conditioners.eckert_screen and is_open:
            return conditioners.eckert_open_screen
        return usual

    def own_turbulence(self, passage: Passage, distance: Real) -> Real:
        if self.wire is None:
            return 0.0
        # A measured k may come with no porosity. The densest usual one sheds soonest.
        porosity = LEAST_POROSITY if self.porosity is None else self.porosity
        reynolds = self.wire_reynolds(passage) / porosity
        return turbulence.behind_a_screen(distance / self.wire, reynolds)

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        if self.porosity is not None:
            advice = "Its jets merge into an uneven flow. Use a finer wire or a wider pitch."
            limit = at_least(LEAST_POROSITY, "warning", advice)
            yield passage.place.check("screen-porosity", "Porosity", self.porosity, limit)

    def wire_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * passage.value("wire")

    def pore_reynolds(self, passage: Passage) -> Real:
        return self.wire_reynolds(passage) / passage.value("porosity")


@frozen(kw_only=True)
class DiffuserScreen:
    """A screen inside a diffuser. `position` is a share of its length from the inlet."""

    wire: Real | None = quantity(SMALL_LENGTH, None)
    """The diameter of a wire."""
    pitch: Real | None = quantity(PITCH, None, rivals=("mesh", "porosity"))
    """The distance from one wire to the next."""
    mesh: Real | None = number(None, noun="mesh", rivals=("pitch", "porosity"))
    """Wires to the inch, in place of a pitch."""
    porosity: Real | None = quantity(FRACTION, None, OPEN_FRACTION, rivals=("pitch", "mesh"))
    """The open share of its face."""
    k: Real | None = number(None, NOT_NEGATIVE)
    """A measured loss coefficient, on its narrower end, in place of a correlation."""
    position: Real | None = quantity(FRACTION, None, UNIT_INTERVAL)
    """Where it stands, as a share of the diffuser's length."""

    def __attrs_post_init__(self) -> None:
        self.screen()

    def screen(self) -> Screen:
        return Screen(
            wire=self.wire, pitch=self.pitch, mesh=self.mesh, porosity=self.porosity, k=self.k
        )


@frozen(kw_only=True, eq=False, repr=False)
class PerforatedPlate(Component):
    """A plate with sharp-edged holes. It is thin unless `thickness` and `hole` are given."""

    kind = "perforated_plate"
    starter: ClassVar = {"porosity": "60 %"}
    damps = disturbs = True  # its jets even the flow, but leave it more turbulent
    is_a_grid = True

    porosity: Real | None = quantity(FRACTION, None, OPEN_FRACTION)
    """The open share of its face."""
    hole: Real | None = quantity(SMALL_LENGTH, None)
    """The diameter of a hole."""
    thickness: Real = quantity(SMALL_LENGTH, 0.0, NOT_NEGATIVE)
    """The thickness of the plate."""

    def validate(self) -> None:
        refuse(self.porosity is None and self.k is None, "give porosity or k")
        refuse((self.hole is None) & (self.thickness > 0), "hole: a thickness needs its diameter")

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield across(0.0, place.span, dashed=True)

    def chosen(self, method: Method, place: Placement) -> Correlation:
        return conditioners.thin_plate if self.hole is None else conditioners.thick_plate

    def hole_length_ratio(self, passage: Passage) -> Real:
        return self.thickness / passage.value("hole")

    def hole_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * passage.value("hole") / passage.value("porosity")
