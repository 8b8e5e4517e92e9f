"""Fit a product of powers by least squares on logarithms, as Chouchane does."""

from collections.abc import Mapping

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, quote, refuse
from tunnel.measurements.least_squares import Estimate, linear_fit
from tunnel.parts import Law, Power

# Logarithms that share a large mean are alike by nature, so only near-exact ties are refused.
_MOST_CONDITION = 1e5
_GIVES = {"friction_factor": "friction_factor", "lambda": "friction_factor", "k": "k"}
_LARGEST_LOGARITHM = 27.0  # of a constant that a design file can hold


@frozen(kw_only=True, eq=False)
class PowerLawFit:
    target: str
    variables: Mapping[str, Array]
    measured: Array
    fitted: Array
    exponents: dict[str, Estimate]
    constant: Estimate | None
    leave_one_out: float | None  # None if some point alone fixes an exponent

    @property
    def rms(self) -> float:
        """The fit's relative error: the root mean square of ln(fitted / measured)."""
        return float(np.sqrt(np.mean(np.log(self.fitted / self.measured) ** 2)))

    @property
    def scatter(self) -> tuple[float, float]:
        ratios = self.fitted / self.measured
        return float(ratios.min()), float(ratios.max())

    def law(self, gives: str | None = None) -> Law:
        gives = gives or _GIVES.get(self.target)
        if gives is None:
            raise InputError(f"say whether {quote(self.target)} is a Darcy friction_factor or a k")
        powers = [
            Power(
                name=name,
                exponent=round(self.exponents[name].value, 7),
                low=column.min(),
                high=column.max(),
            )
            for name, column in self.variables.items()
        ]
        constant = 1.0 if self.constant is None else float(f"{self.constant.value:.7g}")
        return Law(constant=constant, gives=gives, powers=tuple(powers))


def fit_power_law(columns: Mapping[str, Array], target: str, *, constant: bool) -> PowerLawFit:
    """Fit the column `target` as a product of powers of the others."""
    for name, column in columns.items():
        refuse(column <= 0, f"column {quote(name)}: a power law needs values above zero")
    variables = {name: column for name, column in columns.items() if name != target}
    refuse(not variables, "a fit needs a column besides its target")
    measured = columns[target]
    logarithms = [np.log(column) for column in variables.values()]
    names = list(variables)
    if constant:
        logarithms, names = [*logarithms, np.ones(measured.size)], [*names, "the constant"]
    fit = linear_fit(np.column_stack(logarithms), np.log(measured), names, _MOST_CONDITION)

    leading = None
    if constant:
        logarithm, error = fit.estimates[-1].value, fit.estimates[-1].standard_error
        if abs(logarithm) > _LARGEST_LOGARITHM:
            raise InputError("the constant is absurdly large or small: the data do not fix it")
        leading = Estimate(float(np.exp(logarithm)), float(np.exp(logarithm)) * error)
    leave_one_out = None
    if fit.leverage.max() < 1 - 1e-9:
        left_out = (np.log(measured) - fit.fitted) / (1 - fit.leverage)
        leave_one_out = float(np.sqrt(np.mean(left_out**2)))
    return PowerLawFit(
        target=target,
        variables=variables,
        measured=measured,
        fitted=np.exp(fit.fitted),
        exponents=dict(zip(variables, fit.estimates, strict=False)),
        constant=leading,
        leave_one_out=leave_one_out,
    )
