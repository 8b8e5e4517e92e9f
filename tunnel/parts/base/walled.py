"""A component whose walls may differ from the circuit's: in material, thickness and lining."""

from typing import Any

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, plain
from tunnel.core.fields import NOT_NEGATIVE, Bounds, choice, quantity
from tunnel.core.units import SMALL_LENGTH
from tunnel.parts.base.component import Component
from tunnel.parts.base.materials import material_names, roughness_of
from tunnel.physics.sound.attenuation import LINING_ROUGHNESS

# In m. Beyond these, a unit is more likely to be wrong.
_LININGS = Bounds(0.005, 0.5)
STIFFENER_SPACINGS = Bounds(0.02, 100.0)


@frozen(kw_only=True, eq=False, repr=False)
class Walled(Component):
    """A component whose walls may differ from the circuit's."""

    roughness: Real | None = quantity(SMALL_LENGTH, None, NOT_NEGATIVE)
    """The roughness of the walls."""
    material: str | None = choice(material_names, None)
    """The material of the walls. It sets their roughness and their conduction."""
    wall_thickness: Real | None = quantity(SMALL_LENGTH, None)
    """The thickness of the walls."""
    lining: Real | None = quantity(SMALL_LENGTH, None, _LININGS)
    """The thickness of a sound-absorbing lining, which lies outside the section as drawn."""
    stiffener_spacing: Real | None = quantity(SMALL_LENGTH, None, STIFFENER_SPACINGS)
    """The distance along the flow from one stiffener to the next."""

    def walls(self, roughness: Real, material: str | None) -> tuple[Real, str | None]:
        if self.material is not None:
            roughness, material = roughness_of(self.material), self.material
        if self.lining is not None:
            roughness = plain(np.maximum(roughness, LINING_ROUGHNESS))
        return roughness if self.roughness is None else self.roughness, material

    @property
    def shell(self) -> dict[str, Any]:
        return {
            "wall_thickness": self.wall_thickness,
            "lining": self.lining,
            "stiffener_spacing": self.stiffener_spacing,
        }

    @property
    def wall_keys(self) -> dict[str, Any]:
        """What it states of its walls, for a part that takes its place."""
        return {"roughness": self.roughness, "material": self.material, **self.shell}
