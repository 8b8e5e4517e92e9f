"""Wall materials, from the catalog."""

from functools import cache

from attrs import frozen

from tunnel.core.data import catalog

SMOOTH = "smooth"
# Most small tunnels are of plywood, and it sheds less heat than metal: the safer guess.
ASSUMED_WALL = "plywood"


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


def material_names() -> list[str]:
    return [SMOOTH, *catalog("materials")]


@cache
def material(name: str) -> Material:
    return Material(name=name, **catalog("materials")[name])


def roughness_of(name: str | None) -> float:
    return 0.0 if name is None or name == SMOOTH else material(name).roughness
