"""A product of powers that the user has fitted, and the part that runs on it."""

import math
from collections.abc import Mapping

from attrs import frozen

from tunnel.core.arrays import Real, first
from tunnel.core.errors import about, pick, refuse
from tunnel.core.fields import (
    NOT_NEGATIVE,
    Bounds,
    choice,
    nested,
    number,
    part_length,
    several,
    text,
)
from tunnel.core.units import show
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.walled import Walled
from tunnel.physics.losses import ducts

_EXPONENTS = Bounds(-25.0, 25.0)


@frozen(kw_only=True)
class Power:
    """One factor, with the range that it was fitted on. With no `value`, the part supplies it."""

    name: str = text()
    """What to call it in results."""
    exponent: Real = number(bounds=_EXPONENTS)
    """The power to which the variable is raised."""
    low: Real = number()
    """The lowest value that it was fitted on."""
    high: Real = number()
    """The highest value that it was fitted on."""
    value: Real | None = number(None)
    """The variable's value here."""


@frozen(kw_only=True)
class Law:
    """A product of powers, which `gives` a Darcy friction factor or a loss coefficient."""

    constant: Real = number(1.0)
    """The factor on the product."""
    gives: str = choice(("friction_factor", "k"), "friction_factor")
    """Whether it is a Darcy friction factor or a loss coefficient."""
    powers: tuple[Power, ...] = several(Power, key="power")
    """The factors."""

    def evaluate(self, passage: Passage, variables: Mapping[str, str]) -> Real:
        """Return the law's value.

        `variables` maps the names that a part supplies to their names in the glossary.
        """
        factors = []
        for power in self.powers:
            value = power.value
            if value is None:
                with about(f"law: give a value for {power.name}, which the part does not supply"):
                    value = passage.value(variables[pick("variable", power.name, variables)])
            _refuse_outside(power, value)
            factors.append(value**power.exponent)
        return math.prod(factors, start=self.constant)


def _refuse_outside(power: Power, value: Real) -> None:
    refuse(
        (value < power.low * (1 - 1e-9)) | (value > power.high * (1 + 1e-9)),
        lambda where: (
            f"law: {power.name} is {show(first(value, where))}. It was fitted from "
            f"{show(first(power.low, where))} to {show(first(power.high, where))}, "
            "and is not extrapolated."
        ),
    )


@frozen(kw_only=True, eq=False, repr=False)
class FittedLoss(Walled):
    """A part whose loss follows a fitted law, on its inlet velocity and hydraulic diameter."""

    kind = "fitted_loss"
    correlations = (ducts.fitted,)
    obstructs = True

    law: Law = nested(Law)
    """A fitted law, as tunnel fit power-law writes it."""
    length: Real = part_length(0.0, NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""

    def validate(self) -> None:
        if self.law.gives == "friction_factor":
            refuse(self.length == 0, "length: a law that gives a friction factor needs one")

    def fitted_value(self, passage: Passage) -> Real:
        names = ("reynolds", "relative_roughness", "length_ratio")
        return self.law.evaluate(passage, {name: name for name in names} | {"re": "reynolds"})

    def fitted_scale(self, passage: Passage) -> Real:
        return 1.0 if self.law.gives == "k" else self.length_ratio(passage)
