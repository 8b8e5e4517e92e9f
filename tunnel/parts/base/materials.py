"""Wall materials, from the catalog."""

from functools import cache
from typing import NamedTuple

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.data import catalog

SMOOTH = "smooth"
# Most small tunnels are of plywood, and it sheds less heat than metal: the safer guess.
ASSUMED_WALL = "plywood"
_THICKEST_SHEET = 1.65e-3  # m: 16 gauge, galvanised


@frozen(kw_only=True)
class Material:
    name: str
    roughness: float
    source: str
    checked: str
    conductivity: float
    density: float
    specific_heat: float
    thickness: float
    modulus: float
    is_metal: bool = False


class Wall(NamedTuple):
    """A part's wall: its material, and its thickness in m."""

    material: Material
    thickness: Real

    @property
    def mass(self) -> Real:
        """The mass of a square metre, in kg."""
        return self.material.density * self.thickness

    @property
    def is_sheet(self) -> bool:
        """Whether it is of metal so thin that low tones flex it."""
        return self.material.is_metal and bool(self.thickness <= _THICKEST_SHEET)


def material_names() -> list[str]:
    return [SMOOTH, *catalog("materials")]


@cache
def material(name: str) -> Material:
    return Material(name=name, **catalog("materials")[name])


def roughness_of(name: str | None) -> float:
    return 0.0 if name is None or name == SMOOTH else material(name).roughness
