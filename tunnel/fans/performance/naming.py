"""How an order names a fan."""

import re

from tunnel.core.units import SMALL_LENGTH, show
from tunnel.fans.performance.fan_group import FanGroup


def to_order(fans: FanGroup) -> str:
    """Name a fan as an order would: "a 710 mm vane-axial fan", or by its vendor's own name."""
    count, curve = fans.bank.size, fans.lead.curve
    if not curve.generic or curve.diameter is None:
        return curve.name if count == 1 else f"{count} of {curve.name}"
    size = show(curve.diameter, SMALL_LENGTH, 3)
    article = "an" if re.match(r"8|1[18](\D|$)", size) else "a"
    return (
        f"{article} {size} {curve.kind} fan"
        if count == 1
        else f"{count} {curve.kind} fans of {size}"
    )
