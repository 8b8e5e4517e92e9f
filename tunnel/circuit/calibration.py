"""A measured factor on some parts' losses. It stays with those parts as they were measured."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np
from attrs import evolve, field, frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import InputError, about, refuse, slug, unknown
from tunnel.core.fields import NOT_NEGATIVE, choice, keys, number, several, text
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section
from tunnel.parts.base.walled import Walled
from tunnel.parts.ducts import Duct, Model, TestSection
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.methods import METHODS

# Keys that a placed part's geometry already holds, or that have no bearing on its loss.
_NOT_ITS_BUILD = {"name", "inlet", "outlet", "length", "half_angle", "area_ratio", "turn"}
_NOT_ITS_BUILD |= {"material", "curve", "duty", "working_section", "system_effect"}
_NOT_ITS_BUILD |= {"lining", "wall_thickness", "stiffener_spacing", "insertion_loss"}
_NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
_SAME = 1e-4
_ROUGHNESS = re.compile(rf", roughness ({_NUMBER.pattern})")
_FLOOR = re.compile(rf", floor_roughness ({_NUMBER.pattern})")
_LENGTH = re.compile(rf", length ({_NUMBER.pattern})")
_MODEL = re.compile(r", model \(([^)]*)\)")


@frozen(kw_only=True)
class MeasuredPart:
    name: str = text()
    """What to call it in results."""
    was: str = text()  # as `described` gives it


@frozen(kw_only=True)
class Calibration:
    """A factor on the losses of "all" components, of one kind, or of one by name.

    A fit records the `method` and the `parts` that it measured. The factor then applies to those
    parts, by that method, until one is rebuilt. A new finish, another model in a test section and
    another length of straight duct are no rebuilding.
    """

    applies_to: str = text("all")
    """The parts that it covers: "all", a kind or a name."""
    factor: Real = number()
    """The measured loss over the method's."""
    standard_error: Real = number(0.0, NOT_NEGATIVE)
    """The standard error of that factor."""
    source: str = text("")
    """Where it comes from."""
    method: str | None = choice(METHODS, None)
    """The method that it was fitted by."""
    friction: str | None = choice(FRICTION_LAWS, None)
    """The friction law that it was fitted by."""
    parts: tuple[MeasuredPart, ...] = several(MeasuredPart, key="parts")
    """The parts as they were when measured."""
    # One that records nothing has a twin that records the design as its file gave it.
    as_read: "Calibration | None" = field(default=None, eq=False, repr=False)
    # Held, it stays on its parts while a study nudges them, as within their tolerances.
    held: bool = field(default=False, repr=False)

    @property
    def record(self) -> "Calibration":
        return self.as_read or self


def _value(value: Any) -> str:
    if attrs.has(type(value)):
        return f"({', '.join(_settings(value, set()))})"
    if isinstance(value, tuple):
        return " ".join(map(_value, value))
    if isinstance(value, np.ndarray):
        return "varied"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _settings(item: object, left_out: set[str]) -> Iterator[str]:
    for name, key in sorted(keys(type(item)).items()):
        value = key.given(item)
        if name not in left_out and (isinstance(value, np.ndarray) or value != key.default):
            yield f"{name} {_value(value)}"


def _section(section: Section) -> str:
    return f"{_value(section.width)} wide of area {_value(section.area)}"


def described(place: Placement) -> str:
    """Describe all that sets a part's loss, in SI, alike however its dimensions were typed."""
    part = place.component
    geometry = [f"from {_section(place.inlet)}", f"to {_section(place.outlet)}"]
    geometry.append(f"length {_value(place.length)}")
    left_out = _NOT_ITS_BUILD
    if isinstance(part, Walled):
        geometry.append(f"roughness {_value(place.roughness)}")
        left_out = left_out | {"roughness"}
    return ", ".join([part.kind, *geometry, *_settings(part, left_out)])


def _same(one: str, other: str) -> bool:
    if one == other or _NUMBER.sub("", one) != _NUMBER.sub("", other):
        return one == other
    pairs = zip(_NUMBER.findall(one), _NUMBER.findall(other), strict=False)
    return all(math.isclose(float(a), float(b), rel_tol=_SAME) for a, b in pairs)


def as_measured(place: Placement, was: str) -> Placement:
    """Return a part with the finish that it had when it was measured.

    A straight part also gets back its length, and a test section its model. These touch only their
    own share of the loss, so the rest of what was measured still holds.
    """
    part, then = place.component, dict[str, Any]()
    if not isinstance(part, Walled) or not was.startswith(f"{part.kind}, "):
        return place
    if (now := described(place)) == was:
        return place

    def differs(pattern: re.Pattern[str]) -> bool:
        old, new = (found[1] if (found := pattern.search(text)) else "none" for text in (was, now))
        return not _same(old, new)

    if (roughness := _ROUGHNESS.search(was)) and differs(_ROUGHNESS):
        then["roughness"] = float(roughness[1])
    if isinstance(part, TestSection) and differs(_FLOOR):
        then["floor_roughness"] = float(floor[1]) if (floor := _FLOOR.search(was)) else None
    if isinstance(part, Duct | TestSection) and (length := _LENGTH.search(was)):
        then |= {"length": float(length[1])} if differs(_LENGTH) else {}
    try:
        if isinstance(part, TestSection) and differs(_MODEL):
            then["model"] = _model_in(was)
        if not then:
            return place
        return evolve(part, **then).place(
            place.name, place.inlet, place.plane, place.roughness, place.material
        )
    except (InputError, TypeError, ValueError):  # the record is not of this part
        return place


def _model_in(was: str) -> Model | None:
    if (found := _MODEL.search(was)) is None:
        return None
    pairs = (setting.split() for setting in found[1].split(", "))
    return Model(**{name: float(value) for name, value in pairs})


def _is_still(part: MeasuredPart, place: Placement) -> bool:
    return _is_exactly(part, place) or _is_exactly(part, as_measured(place, part.was))


def _is_exactly(part: MeasuredPart, place: Placement) -> bool:
    return _same(part.was, described(place))


def found_again(calibration: Calibration, places: Sequence[Placement]) -> list[int | None]:
    """Return where each measured part is now, or None for one that has changed or gone.

    A part is known by its name, or by its build alone if it has been renamed.
    """
    named: dict[str, list[int]] = {}
    for index, place in enumerate(places):
        named.setdefault(place.name, []).append(index)
    recorded = {part.name for part in calibration.parts}
    strangers = [index for index, place in enumerate(places) if place.name not in recorded]
    found: list[int | None] = []
    for part in calibration.parts:
        free = named.get(part.name, strangers)
        held = calibration.held and part.name in named
        # A part with a new name must be the same in every way, or one duct would pass for another.
        is_it = _is_still if part.name in named else _is_exactly
        match = next((at for at in free if held or is_it(part, places[at])), None)
        found.append(match)
        if match is not None:
            free.remove(match)
    return found


def check_targets(calibrations: Sequence[Calibration], places: Sequence[Placement]) -> None:
    if not calibrations:
        return
    targets = ["all", *(place.component.kind for place in places), *(p.name for p in places)]
    known = {slug(target) for target in targets}
    named = [slug(calibration.applies_to) for calibration in calibrations]
    with about("calibration"):
        refuse(len(set(named)) < len(named), "two factors apply to the same thing")
        for calibration in calibrations:
            if not calibration.parts and slug(calibration.applies_to) not in known:
                raise unknown("applies_to", calibration.applies_to, dict.fromkeys(targets))


class Coverage(NamedTuple):
    """A part's calibration, if it has one, and the part as that measured it."""

    calibration: Calibration | None
    measured: Placement


def covering(calibrations: Sequence[Calibration], places: Sequence[Placement]) -> list[Coverage]:
    """Return each part's calibration.

    That is the one that measured it, or else the most specific one that names it.
    """
    by_target = {slug(one.applies_to): one for one in calibrations if not one.parts}
    found = [
        Coverage(
            by_target.get(slug(place.name))
            or by_target.get(place.component.kind)
            or by_target.get("all"),
            place,
        )
        for place in places
    ]
    measured = {part.name: one for one in calibrations for part in one.parts}
    for calibration in (one for one in calibrations if one.parts):
        for part, index in zip(calibration.parts, found_again(calibration, places), strict=True):
            if index is not None and measured.get(places[index].name, calibration) is calibration:
                found[index] = Coverage(calibration, as_measured(places[index], part.was))
    return found
