"""Ranges and tolerances as they are typed."""

import re

import numpy as np

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.fields import NOT_NEGATIVE, to_si
from tunnel.core.units import FRACTION, TEMPERATURE, TEMPERATURE_RISE, Dimension
from tunnel.files.text.quantities import parse, several
from tunnel.model.design import Design
from tunnel.studies.sweep import Axis, check_size
from tunnel.studies.uncertainty import Spread


def axis(design: Design, path: str, text: str) -> Axis:
    """Read a sweep's values.

    They are a range, "10 m/s..80 m/s:50", which "log" may follow, or a list, "10; 20; 40 m/s".
    """
    dimension = design.numeric_spec(path).dimension
    with about(path):
        if ".." not in text:
            return Axis(path, np.array(several(text.split(";"), dimension)), dimension)
        found = re.fullmatch(r"(.*):\s*([0-9]{1,12})\s*(log)?", text, re.IGNORECASE)
        if found is None or int(found[2]) < 2:
            raise InputError("end the range with its number of points, 2 or more, as in :50")
        check_size(int(found[2]))
        low, high = span(found[1], dimension)
        refuse(bool(found[3]) and min(low, high) <= 0, "a logarithmic range must be above zero")
        values = (np.geomspace if found[3] else np.linspace)(low, high, int(found[2]))
        return Axis(path, values, dimension)


def span(text: str, dimension: Dimension) -> tuple[float, float]:
    ends = text.split("..")
    if len(ends) != 2 or "..." in text:
        raise InputError(f"{quote(text)} is not a range. Write it like 2 m..6 m.")
    low, high = several(ends, dimension)
    return low, high


def spreads(design: Design) -> list[Spread]:
    with about("tolerance"):
        return [_spread(design, one.key, one.within) for one in design.tolerances]


def _spread(design: Design, path: str, text: str) -> Spread:
    """Read a tolerance.

    "5 %" is a share of the value. Anything else is an amount, in the value's own kind.
    """
    dimension = design.numeric_spec(path).dimension
    text = re.sub(r"^(±|\+/?-)\s*", "", text.strip())
    relative = text.endswith("%")
    with about(path):
        refuse(relative and dimension is TEMPERATURE, 'give an amount, such as "5 K"')
        kind = FRACTION if relative else TEMPERATURE_RISE if dimension is TEMPERATURE else dimension
        return Spread(path, float(to_si(parse(text, kind), kind, NOT_NEGATIVE)), relative)
