"""What a pressure gauge on a built tunnel is connected to, and what a solution says it reads."""

from typing import Literal, NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array, Real
from tunnel.core.errors import refuse


class Gauge(NamedTuple):
    """A tap at one end of a part, the fall across a part, or the fan's pressure."""

    where: Literal["inlet", "outlet", "across", "fan"]
    total: bool = False  # or else static
    part: str = ""

    def __str__(self) -> str:
        if self.where == "fan":
            return f"Fan {'total' if self.total else 'static'} pressure"
        if self.where == "across":
            return f"{self.part} {'loss' if self.total else 'drop'}"
        end = "" if self.where == "outlet" and not self.total else f" {self.where}"
        return f"{self.part}{end}{' total' * self.total}"

    @property
    def is_tap(self) -> bool:
        return self.where in ("inlet", "outlet")

    def stations(self, circuit: Chain) -> list[int]:
        """Return where it is tapped. Station n is the inlet of part n."""
        if self.where == "fan":
            return []
        index = [place.name for place in circuit.placements].index(self.part)
        return {"inlet": [index], "outlet": [index + 1], "across": [index, index + 1]}[self.where]

    def reads(self, result: Solution, datum: "Gauge | None" = None) -> Array:
        """Return its reading in Pa.

        A tap reads over the tap `datum`, or else as the result's static pressures do.
        """
        if self.where == "fan":
            return np.asarray(result.fan_pressure - (0.0 if self.total else _fan_outlet(result)))
        if self.where == "across":
            inlet, outlet = self._replace(where="inlet"), self._replace(where="outlet")
            return inlet.reads(result, outlet)
        index = [place.name for place in result.circuit.placements].index(self.part)
        row = result.components[index]
        value = row.total_pressure if self.total else row.static_pressure
        if self.where == "inlet":
            impact = 0.0 if self.total else result.stages[index].passage.inlet.impact_pressure
            value = result.total_pressures[index] - impact
        return np.asarray(value - (0.0 if datum is None else datum.reads(result)))


def _fan_outlet(result: Solution) -> Real:
    fans = result.circuit.fans
    refuse(not fans, "a fan's static pressure needs a fan section in the design")
    return result.stream.at(fans[0].outlet).dynamic_pressure


FAN_TOTAL, FAN_STATIC = Gauge("fan", total=True), Gauge("fan")
