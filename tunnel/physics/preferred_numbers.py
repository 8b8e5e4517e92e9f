"""The R20 series, in which metric wheels and large motors are made."""

import math

_R20 = (100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900)  # fmt: skip # noqa: E501


def preferred_numbers(low: float, high: float) -> list[float]:
    """Return the R20 series between two values."""
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    series = (float(f"{step}e{decade - 2}") for decade in decades for step in _R20)
    return [number for number in series if low <= number <= high]
