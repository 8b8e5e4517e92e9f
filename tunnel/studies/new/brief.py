"""What the user asks for, and the choices that are left to the designer."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from attrs import evolve, field, frozen

from tunnel.circuit.settings import Site
from tunnel.core.notation import Notation
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.parts.base.stock import Stock, stock_in
from tunnel.physics.properties.fluid import Fluid

EFFICIENT, COMPACT = LAYOUTS = ("efficient", "compact")
_DESKTOP = 0.2  # m: a smaller test section stands on a bench, and needs only an arm's room
_CHAMFER = 0.25  # a share of the shorter side


class Chamber(NamedTuple):
    """What calms the flow: the settling chamber's area over the test section's, and its screens."""

    ratio: float
    screens: int


USUAL_CHAMBER, LEAST_CHAMBER = Chamber(6.5, 2), Chamber(6.05, 2)


@frozen(kw_only=True)
class Brief:
    """What is asked for, in SI. What is None is left open. The site's own clearance is not read."""

    test: Rectangle | Circle
    speed: float
    kind: str  # "closed", "open" or "blower"
    jet: str = "closed"
    length: float | None = None
    plane: str | None = None
    layout: str | None = None
    clearance: float | None = None
    site: Site
    fluid: Fluid = field(factory=Fluid)
    frequency: float = 50.0
    turbulence: float | None = None
    noise_limit: float | None = None
    layer_depth: float | None = None
    notation: Notation = field(factory=Notation)
    # The chambers that meet its purpose, in the efficient layout and in the compact one.
    chambers: tuple[Chamber, Chamber] = (USUAL_CHAMBER, LEAST_CHAMBER)

    @property
    def stock(self) -> Stock:
        return stock_in(self.notation.system)

    @property
    def has_a_purpose(self) -> bool:
        """Whether it asks for something that lengthens the tunnel's drawing."""
        return self.turbulence is not None or self.layer_depth is not None

    def on_an_open_site(self) -> "Brief":
        """Return the brief with no room to fit, and on any supply."""
        return evolve(self, site=Site(wall=self.site.wall))


class Choices(NamedTuple):
    """One way to lay out a brief."""

    plane: str
    clearance: float
    test_length: float  # in hydraulic diameters, unless the brief gives it
    contraction_ratio: float = USUAL_CHAMBER.ratio
    screens: int = USUAL_CHAMBER.screens
    compact: bool = False  # diffusers, contraction and legs at the limits of the rules
    expanding: bool = False  # the two slow corners
    wide_angle: bool = False  # a screened diffuser into the settling chamber
    exit_diffuser: bool = True
    inner_motor: bool = False  # in the stream, where it needs no room but heats the air

    @property
    def layout(self) -> str:
        return COMPACT if self.compact else EFFICIENT

    @property
    def as_the_air_sees_it(self) -> "Choices":
        """The same choices without those that change no loss."""
        return self._replace(clearance=0.0, inner_motor=False)

    @property
    def arrangement(self) -> tuple[str, bool, bool, bool, bool]:
        return self.plane, self.compact, self.expanding, self.wide_angle, self.exit_diffuser


def rectangle(width: float, height: float, stock: Stock, *, octagonal: bool) -> Rectangle:
    return Rectangle(width, height, stock.nearest(_CHAMFER * min(width, height)) * octagonal)


def tiers(brief: Brief) -> Iterator[list[Choices]]:
    """Yield the tiers of choices, from the ideal to the tightest. Each keeps every design rule."""
    best = ideal(brief)
    if brief.layout != COMPACT:
        yield [best]
    lengths = {best.test_length} if brief.length else {best.test_length, 2.0, 1.5}
    shorter = sorted((one for one in lengths if one <= best.test_length), reverse=True)
    narrower = (best.clearance, best.clearance / 2, 0.0)
    for clearance, length in product(
        narrower if brief.clearance is None else narrower[:1], shorter
    ):
        yield list(_arrangements(brief, best._replace(clearance=clearance, test_length=length)))


def ideal(brief: Brief) -> Choices:
    """Return the choices for the least power and the steadiest flow, where there is room."""
    walkway, arms_room = brief.stock.walkways
    clearance = walkway if brief.test.hydraulic_diameter > _DESKTOP else arms_room
    return Choices(
        brief.plane or "horizontal",
        clearance if brief.clearance is None else brief.clearance,
        1.5 if brief.jet == "open" else 2.5,
        *brief.chambers[0],
    )


def _arrangements(brief: Brief, efficient: Choices) -> Iterator[Choices]:
    is_closed, either = brief.kind == "closed", (False, True)
    ratio, screens = brief.chambers[1]
    compact = efficient._replace(compact=True, contraction_ratio=ratio, screens=screens)
    may_stand_up = is_closed and brief.plane is None
    for plane in ("horizontal", "vertical") if may_stand_up else (efficient.plane,):
        if brief.layout != COMPACT:
            yield efficient._replace(plane=plane)
        if brief.layout == EFFICIENT:
            continue
        if is_closed:
            for expanding, wide_angle in product(either, either):
                yield compact._replace(plane=plane, expanding=expanding, wide_angle=wide_angle)
        else:
            ends_in_a_jet = (brief.kind, brief.jet) == ("blower", "open")
            yield compact
            yield from [compact._replace(exit_diffuser=False)] * (not ends_in_a_jet)
