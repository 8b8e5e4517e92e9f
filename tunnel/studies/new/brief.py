"""What the user asks for, and the choices that are left to the designer."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from attrs import frozen

from tunnel.circuit.settings import Site
from tunnel.parts.base.sections import Circle, Rectangle

_WALKWAY = 0.6  # m
_DESKTOP = 0.2  # m: a smaller test section stands on a bench, and needs only an arm's room
_ARMS_ROOM = 0.1  # m
_CHAMFER = 0.25  # a share of the shorter side
LEAST_GOOD_RATIO = 6.05
_LOW_RATIOS = (5.0, 4.0)


@frozen(kw_only=True)
class Brief:
    """What is None is left open. The site's own clearance is not read."""

    test: Rectangle | Circle
    speed: float
    kind: str  # "closed", "open" or "blower"
    jet: str = "closed"
    length: float | None = None
    plane: str | None = None
    clearance: float | None = None
    site: Site


class Choices(NamedTuple):
    plane: str
    clearance: float
    test_length: float  # in hydraulic diameters, unless the brief gives it
    contraction_ratio: float = 6.5
    compact: bool = False  # diffusers, contraction and legs at the limits of the rules
    expanding: bool = False  # the two slow corners
    wide_angle: bool = False  # a screened diffuser into the settling chamber
    exit_diffuser: bool = True
    inner_motor: bool = False  # in the stream, where it needs no room but heats the air

    @property
    def arrangement(self) -> tuple[str, bool, bool, bool]:
        return self.plane, self.expanding, self.wide_angle, self.exit_diffuser


def rectangle(width: float, height: float, *, octagonal: bool) -> Rectangle:
    return Rectangle(width, height, round(_CHAMFER * min(width, height), 3) * octagonal)


def tiers(brief: Brief) -> Iterator[list[Choices]]:
    """Yield the tiers of choices, from the ideal to the tightest. Within a tier, power decides."""
    best = ideal(brief)
    yield [best]
    closed, either = brief.kind == "closed", (False, True)
    planes = ("horizontal", "vertical") if closed and brief.plane is None else (best.plane,)
    lengths = [best.test_length] if brief.length else sorted({best.test_length, 2.0, 1.5})
    one_side, none = (best.clearance / 2, 0.0) if brief.clearance is None else (best.clearance,) * 2
    good = (best.contraction_ratio, LEAST_GOOD_RATIO)
    steps = [(best.clearance, good), (one_side, good), *((one_side, (one,)) for one in _LOW_RATIOS)]
    steps += [(none, ratios) for _, ratios in steps[1:]]
    for clearance, ratios in dict.fromkeys(steps):
        options = [
            Choices(plane, clearance, length, ratio, compact, expanding, wide_angle, exit_diffuser)
            for plane, length, ratio, compact, expanding, wide_angle, exit_diffuser in product(
                planes,
                [one for one in lengths if one <= best.test_length],
                ratios,
                either,
                either if closed else (False,),
                either if closed else (False,),
                (True,) if closed else either,
            )
            # The rules' limits cost less than any other change, so they come first.
            if compact == (ratio != best.contraction_ratio)
            and (compact or not (expanding or wide_angle or not exit_diffuser))
        ]
        for length in sorted({one.test_length for one in options}, reverse=True):
            yield [one for one in options if one.test_length == length]


def ideal(brief: Brief) -> Choices:
    """Return the choices for the best flow, where there is room."""
    clearance = _WALKWAY if brief.test.hydraulic_diameter > _DESKTOP else _ARMS_ROOM
    return Choices(
        plane=brief.plane or "horizontal",
        clearance=clearance if brief.clearance is None else brief.clearance,
        test_length=1.5 if brief.jet == "open" else 2.5,
    )
