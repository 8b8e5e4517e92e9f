"""A vendor's fan or pump, at every blade angle and shaft speed that its file gives."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from attrs import evolve, field, frozen

from tunnel.core.errors import about, refuse
from tunnel.core.readout import Readout
from tunnel.core.units import ANGLE, SHAFT_SPEED, show
from tunnel.fans.curves.curve import Build, FanCurve
from tunnel.fans.curves.interpolation import at_pitch
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.performance.vendor_curve import (
    NO_STALL,
    Casing,
    Points,
    between_two_figures,
    to_curve,
)
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.constants import STANDARD_AIR_DENSITY, WATER_DENSITY

_FASTEST_CENTRIFUGAL = 2.0  # specific speed: the families overlap from about 1.8 to 2


class Setting(NamedTuple):
    """A fan's points at one blade angle and one shaft speed."""

    points: Points
    sheet: Datasheet


@frozen(eq=False, repr=False)
class Quotation:
    """A vendor's fan, as its file gives it."""

    name: str
    """The fan's name."""
    settings: tuple[Setting, ...]
    notes: tuple[str, ...]  # on how it was read
    path: Path
    label: str  # for an error
    blade_angle: float | None = None  # if the user has chosen one
    readouts: tuple[Readout, ...] = ()
    reading: Datasheet = field(factory=Datasheet)  # the [curve] table that reads it again

    def __attrs_post_init__(self) -> None:
        self.curve(Casing(1.0))  # a fault that does not depend on the design is refused at once

    @property
    def is_a_pump(self) -> bool:
        """Whether its table gives a head, which only a pump's does."""
        return self.settings[0].points.is_head

    def curve(self, casing: Casing | None, *, liquid: bool = False) -> FanCurve:
        """Return its curve, which is a pump's if it gives a head or is to drive a `liquid`."""
        with about(self.label):
            if liquid or self.is_a_pump:
                curves = [_pump_curve(points, sheet) for points, sheet in self.settings]
            else:
                # One guess serves every setting.
                build = _build(*self.settings[len(self.settings) // 2], casing)
                curves = [to_curve(points, sheet, build, casing) for points, sheet in self.settings]
            unused = (found for readout in self.readouts for found in readout.findings)
            notes = [*self.notes, *(note for one in curves for note in one.notes)]
            whole = evolve(
                _one_fan(curves),
                name=self.name,
                notes=tuple(dict.fromkeys([*notes, *_settings_note(curves)])),
                warnings=tuple(warning for one in curves for warning in one.warnings),
                cautions=(
                    *curves[-1].cautions,
                    *(evolve(one, component=self.name) for one in unused),
                ),
            )
            return whole if self.blade_angle is None else at_pitch(whole, self.blade_angle)

    def __repr__(self) -> str:
        return f"<Fan curve {self.name!r}, from {self.path}>"


def _pump_curve(points: Points, sheet: Datasheet) -> FanCurve:
    refuse(sheet.pressure_kind == "static", "a pump's curve is its total head, not a static one")
    liquid = evolve(
        sheet, density=sheet.density or WATER_DENSITY, incompressible=True, pressure_kind="total"
    )
    curve = to_curve(points, liquid, Build(), None)
    notes = ["It is taken as tested in cold water."] * (sheet.density is None)
    notes += [one for one in curve.notes if one != NO_STALL]
    return evolve(curve, is_pump=True, notes=tuple(notes))


def _one_fan(curves: Sequence[FanCurve]) -> FanCurve:
    """Join the settings of one fan. Its own curve is that of its highest shaft speed."""
    pitches = []
    for angle in sorted({one.blade_angle for one in curves}, key=lambda angle: angle or 0):
        speeds = sorted(
            (one for one in curves if one.blade_angle == angle), key=lambda one: one.rpm or 0
        )
        pitches.append(evolve(speeds[-1], speeds=tuple(speeds) if len(speeds) > 1 else ()))
    if len(pitches) == 1:
        return pitches[0]
    return evolve(pitches[-1], blade_angle=None, pitches=tuple(pitches))


def _settings_note(curves: Sequence[FanCurve]) -> list[str]:
    notes = []
    for name, what, unit in (
        ("blade_angle", "blade angles", ANGLE),
        ("rpm", "shaft speeds", SHAFT_SPEED),
    ):
        if len(values := sorted({getattr(one, name) for one in curves} - {None})) > 1:
            span = f"{show(values[0], unit)} to {show(values[-1], unit)}"
            notes.append(
                f"It is quoted at {len(values)} {what}, {span}, and interpolated between them."
            )
    return notes


def _build(points: Points, sheet: Datasheet, casing: Casing | None) -> Build:
    refuse(sheet.rated_on == "annulus" and sheet.hub_ratio is None, "rated_on: give hub_ratio too")
    return Build(
        wheel=sheet.wheel or _likely_wheel(points, sheet, casing),
        hub_ratio=sheet.hub_ratio,
        stator=sheet.stator,
        blades=None if sheet.blades is None else int(sheet.blades),
        rated_on=sheet.rated_on or "duct",
        guessed=sheet.wheel is None and sheet.blade_form is None,
        blade_form=sheet.blade_form,
    )


def _likely_wheel(points: Points, sheet: Datasheet, casing: Casing | None) -> str | None:
    """Guess the type of wheel.

    Its build decides, or else its section or its specific speed at most air power.
    """
    if sheet.hub_ratio is not None or sheet.blade_angle is not None or sheet.stator:
        return "axial"
    if sheet.blade_form is not None or (casing is not None and casing.is_scroll):
        return "centrifugal"
    points = between_two_figures(points) or points
    air_power = points.flow * points.pressure
    if sheet.rpm is None or air_power.max() <= 0:
        return None
    flow, pressure = (float(column[air_power.argmax()]) for column in points[:2])
    best = Duty(abs(flow), abs(pressure), sheet.density or STANDARD_AIR_DENSITY)
    return "centrifugal" if best.specific_speed(sheet.rpm) < _FASTEST_CENTRIFUGAL else "axial"
