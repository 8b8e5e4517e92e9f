"""The sheet and the bar that walls are built from, as the catalog lists them."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from attrs import frozen

from tunnel.core.data import catalog
from tunnel.core.notation import prints_us
from tunnel.core.units import INCH, SMALL_LENGTH, show
from tunnel.parts.base.materials import material

_THIN = 2.99e-3  # m: thinner steel is rolled cold


class Bar(NamedTuple):
    """A stiffener of solid section, which stands on edge. Its sizes are in m."""

    depth: float
    thickness: float
    sheet: "Sheet"  # what it is made of
    noun: str

    @property
    def second_moment(self) -> float:
        return self.thickness * self.depth**3 / 12

    @property
    def greatest_moment(self) -> float:
        """The bending moment that it may carry, in N m."""
        return self.sheet.allowed * self.thickness * self.depth**2 / 6

    @property
    def mass(self) -> float:
        """The mass of a metre, in kg."""
        return self.sheet.density * self.depth * self.thickness


@frozen(kw_only=True, eq=False)
class Sheet:
    """A grade of sheet. Its stock is metric, or in inches while US units are being printed."""

    grade: str
    source: str
    modulus: float
    poisson: float
    density: float
    allowed: float
    thin_allowed: float | None = None
    least_share: float = 1.0
    bend: float
    stiffeners: str
    is_clear: bool = False
    is_metal: bool
    mm: Sequence[float]
    inch: Sequence[float]
    sheet_mm: Sequence[float]
    sheet_inch: Sequence[float]

    def allowed_stress(self, thickness: float) -> float:
        """Return the stress in Pa that a sheet of a thickness in m may carry."""
        return self.thin_allowed if self.thin_allowed and thickness < _THIN else self.allowed

    def named(self, thickness: float) -> str:
        """Name a thickness of it, in m, as it is ordered."""
        return f"{show(thickness, SMALL_LENGTH)} {self.grade}"

    def mass_of(self, area: float, thickness: float) -> float:
        """Return the mass in kg of an area in m², at a thickness in m."""
        return area * thickness * self.density

    @property
    def thicknesses(self) -> list[float]:
        """Its stock thicknesses in m, the thinnest first."""
        return _in_metres(self.mm, self.inch)

    @property
    def size(self) -> list[float]:
        """The length and the width of a stock sheet, in m."""
        return _in_metres(self.sheet_mm, self.sheet_inch)

    @property
    def bars(self) -> list[Bar]:
        """The stiffeners that go with it, the lightest first."""
        made_of = sheets()[self.stiffeners]
        entry = catalog("sheets")["bars"]["metal" if made_of.is_metal else "wood"]
        sizes = (_in_metres(one, one) for one in entry["inch" if prints_us() else "mm"])
        return [Bar(depth, thickness, made_of, entry["noun"]) for depth, thickness in sizes]


@cache
def sheets() -> dict[str, Sheet]:
    """Return the grade of each material that walls can be sized in."""
    found = {}
    for key, entry in catalog("sheets")["sheet"].items():
        figures = {name: value for name, value in entry.items() if name != "also"}
        for name, grade in {key: entry["grade"], **entry.get("also", {})}.items():
            kind = material(name)
            known = {"grade": grade, "modulus": kind.modulus, "is_metal": kind.is_metal}
            found[name] = Sheet(**figures | known)
    return found


def _in_metres(millimetres: Sequence[float], inches: Sequence[float]) -> list[float]:
    if prints_us():
        return [round(size * INCH, 9) for size in inches]
    return [size / 1000 for size in millimetres]
