"""Tell the units in which a user works from the quantities that they typed."""

import math
from contextlib import suppress

from tunnel.core.errors import InputError
from tunnel.core.notation import SI, US, Notation
from tunnel.core.units import LENGTH, POWER, SPEED, Dimension, conversion
from tunnel.files.text.numbers import leading_number, normalised
from tunnel.files.text.quantities import first_unit
from tunnel.files.text.unit_names import unit_to_si


def notation_from(system: str | None, size: object, speed: object, supply: object) -> Notation:
    """Return a user's notation, from a section's size, the speed and the supply, as typed.

    Unless the `system` is stated, a size in feet or inches means US units.
    """
    system = system or (US if _unit_among(size, LENGTH, "inch", "ft") else SI)
    usual = Notation()
    in_watts = system == US and _unit_among(supply, POWER, "kW", "W", "MW")
    return Notation(
        system,
        _unit_among(speed, SPEED, "mph", "knots") or usual.speed,
        "kW" if in_watts else usual.electrical,
    )


def _unit_among(typed: object, dimension: Dimension, *units: str) -> str | None:
    """Return the one of some units that a quantity is typed in, however it is spelt."""
    with suppress(InputError):  # the reader of that key says what is wrong with it
        if isinstance(typed, str) and (found := leading_number(normalised(typed))):
            spelt = first_unit(found[1], dimension)
            if spelt in units:
                return spelt
            if spelt in (dimension.base, "mm"):  # these need no registry, which is slow to load
                return None
            scale, _ = unit_to_si(spelt, dimension)
            scales = ((unit, conversion(unit, dimension.base)[0]) for unit in units)
            return next((unit for unit, own in scales if math.isclose(own, scale)), None)
    return None
