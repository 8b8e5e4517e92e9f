"""The options that describe a vendor's curve, and those that limit the choice of a fan."""

from pathlib import Path
from typing import Annotated, Any

from attrs import frozen

from tunnel.api.common.curves import FLAGS, one_quotation
from tunnel.cli.options import (
    CONFIDENCE_HELP,
    TABLE,
    Reading,
    Typed,
    by_key,
    option,
    stated,
    switch,
)
from tunnel.core.errors import InputError, argument
from tunnel.fans.installation.casing import fan_sections
from tunnel.fans.performance.quotation import Quotation
from tunnel.model.design import Design

_FACTS, _LIMITS = "What a curve's file leaves unsaid", "Limits on the choice"
_MONEY = "Money"
Quotations = Annotated[list[Path] | None, option("A vendor's curve. Repeat it.", "FILE")]
NoGeneric = Annotated[bool, switch("--no-generic", "Vendors' fans only.")]
PresentCurve = Annotated[Path | None, option("The present fan's; by default the design's.", "FILE")]


@frozen
class CurveFacts(Reading):
    fan: Annotated[Typed, option("One of several fans in a file.", "NAME", section=TABLE)] = None
    pressure_kind: Annotated[
        Typed, option("total, static or static_rise.", "KIND", section=_FACTS)
    ] = None
    power_kind: Annotated[
        Typed, option("shaft, electrical or nameplate.", "KIND", section=_FACTS)
    ] = None
    curve_rpm: Annotated[Typed, option("The curve's shaft speed.", section=_FACTS)] = None
    curve_diameter: Annotated[Typed, option("Its wheel's diameter.", section=_FACTS)] = None
    curve_density: Annotated[Typed, option("Its density.", section=_FACTS)] = None
    outlet_area: Annotated[Typed, option("Of the fan's outlet.", section=_FACTS)] = None
    blade_angle: Annotated[Typed, option("Of adjustable blades.", section=_FACTS)] = None

    def keys(self, **more: Typed) -> dict[str, Any]:
        """Return the options that were given, as keys of a design's [curve]."""
        named = {flag: key for key, flag in FLAGS.items()}
        return {named.get(argument(name), name): one for name, one in stated(self, **more).items()}

    def read(self, design: Design, path: Path | None, **more: Typed) -> Quotation | None:
        """Read the curve that an option or the design names, if either does."""
        sections = [fan.curve for _, _, fan in fan_sections(design.circuit)]
        all_own = path is None and bool(sections) and None not in sections
        found = None if all_own else one_quotation(design, path, **self.keys(**more))
        if found is None and (unused := list(stated(self, **more))):
            raise InputError(f"{argument(unused[0])} needs --curve")
        return found


@frozen
class Limits:
    margin: Annotated[Typed, option('On the loss, such as "20 %".', section=_LIMITS)] = None
    confidence: Annotated[Typed, option(CONFIDENCE_HELP, section=_LIMITS)] = None
    frequency: Annotated[Typed, option("50 or 60 Hz.", section=_LIMITS)] = None
    motor_standard: Annotated[
        Typed, option("By default nema at 60 Hz.", "iec|nema", section=_LIMITS)
    ] = None
    drive: Annotated[Typed, option("Those allowed.", "any|direct|variable", section=_LIMITS)] = None
    max_tip_speed: Annotated[Typed, option("By default 150 m/s.", section=_LIMITS)] = None
    max_diameter: Annotated[Typed, option("Of the wheel.", section=_LIMITS)] = None
    max_rpm: Annotated[Typed, option("The highest shaft speed.", section=_LIMITS)] = None
    keep_casing: Annotated[bool, switch("--keep-casing", "Fit the casing as it is.", _LIMITS)] = (
        False
    )
    count: Annotated[int | None, option("The number of identical fans.", "N", section=_LIMITS)] = (
        None
    )
    arrangement: Annotated[Typed, option("Of those fans.", "parallel|series", section=_LIMITS)] = (
        None
    )

    def keys(self) -> dict[str, Any]:
        """Return the options that were given, as keys of a design's [selection]."""
        return stated(self, keep_casing=self.keep_casing or None)


@frozen
class Money:
    hours: Annotated[Typed, option("Of use in a year, at the design's speed.", section=_MONEY)] = (
        None
    )
    energy_price: Annotated[Typed, option("Of a kilowatt-hour.", "N", section=_MONEY)] = None
    price: Annotated[
        list[str] | None, option("Of a remedy. Repeat it.", "NAME=AMOUNT", section=_MONEY)
    ] = None

    def keys(self) -> dict[str, Any]:
        prices = by_key("--price", self.price, "larger vanes=5000")
        return {"hours": self.hours, "energy_price": self.energy_price, "prices": prices}
