"""Fields for frozen classes that say what they hold.

Each field checks its own value, and carries a `Spec`. The design reader, the writer, `--set`
and the report all work from those specs, so a new field needs no code in any of them. The
docstring below a field is its help, in an editor and on the page's forms.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import attrs
import numpy as np
from attrs import NOTHING, frozen

from tunnel.core.arrays import Real, first, greatest, least
from tunnel.core.by_fields import comparable
from tunnel.core.docstrings import field_docstrings
from tunnel.core.errors import InputError, about, pick, quote, refuse
from tunnel.core.units import LENGTH, NUMBER, SHAFT_SPEED, TEMPERATURE_RISE, Dimension, show

# No real input lies outside these, in SI. Inside them no formula overflows.
LARGEST = 1e12
SMALLEST = 1e-12
AUTO = "auto"
OCTAVES = (63, 125, 250, 500, 1000, 2000, 4000, 8000)  # Hz
# Three digits after a comma could be thousands, and are not read.
_DIAMETERS = re.compile(r"([0-9]{0,6}(?:\.[0-9]+|,[0-9]{1,2}|[0-9])) *[x×*]? *Dh?", re.IGNORECASE)


@frozen
class Bounds:
    low: float = -LARGEST
    high: float = LARGEST
    open_low: bool = False
    open_high: bool = False

    def described(self, dimension: Dimension) -> str:
        """Describe the bounds in words.

        The text is empty if they allow any value, or any positive one.
        """
        limits = []
        if self.low > -LARGEST and (self.low or self.high < LARGEST):
            limits.append(f"{'above' if self.open_low else 'at least'} {show(self.low, dimension)}")
        if self.high < LARGEST:
            limits.append(
                f"{'below' if self.open_high else 'at most'} {show(self.high, dimension)}"
            )
        return " and ".join(limits)

    def check(self, value: Real, dimension: Dimension) -> None:
        # Nearly every value is positive and well inside, which two passes over it can show.
        if max(self.low, SMALLEST) < least(value) and greatest(value) < self.high:
            return

        def fault(wording: str, limit: float) -> Callable[[Any], str]:
            return lambda where: (
                f"must be {wording} {show(limit, dimension)}, "
                f"not {show(first(value, where), dimension)}"
            )

        refuse(~np.isfinite(value), "must be a finite number")
        if self.open_low:
            refuse(value <= self.low, fault("above", self.low))
        if self.open_high:
            refuse(value >= self.high, fault("below", self.high))
        refuse(value < self.low, fault("at least", self.low))
        refuse(value > self.high, fault("at most", self.high))
        refuse((value != 0) & (np.abs(value) < SMALLEST), fault("of a size above", SMALLEST))


ANY_SIGN = Bounds()
POSITIVE = Bounds(0.0, open_low=True)
NOT_NEGATIVE = Bounds(0.0)
UNIT_INTERVAL = Bounds(0.0, 1.0)
PROPER_FRACTION = Bounds(0.0, 1.0, open_low=True)
OPEN_FRACTION = Bounds(0.0, 1.0, open_low=True, open_high=True)


@frozen
class Spec:
    """What a field holds."""

    form: Literal["quantity", "choice", "text", "flag", "nested"]
    dimension: Dimension = NUMBER
    options: Callable[[], Iterable[str]] = tuple  # words that may stand as the value
    classes: tuple[type, ...] = ()  # what a nested field may hold
    many: bool = False
    whole: bool = False
    key: str | None = None  # its name in a file, where that differs
    rivals: tuple[str, ...] = ()  # fields that say the same thing in another way
    relative: bool = False  # a length that may also be "auto", or in diameters
    noun: str = ""  # a word that may follow a number, as in "20 mesh"
    bounds: Bounds | None = None
    in_hertz: str | None = None  # the key that a shaft speed goes to, if it is given as a frequency


def to_si(value: Any, dimension: Dimension, bounds: Bounds = ANY_SIGN) -> Real:
    """Return a checked float or read-only array, from numbers in SI or from a pint quantity."""
    if isinstance(value, float):
        bounds.check(value, dimension)
        return float(value)
    if hasattr(value, "m_as"):
        value = _magnitude(value, dimension)
    try:
        array = np.array(value)
    except ValueError:
        array = np.array(None)
    if array.dtype.kind not in "iuf" or array.size == 0:
        raise InputError(
            f"must be a {dimension.name}, as numbers in SI or a pint quantity, not {quote(value)}"
        )
    array = array.astype(float, copy=False)
    array.flags.writeable = False
    result = float(array) if array.ndim == 0 else array
    bounds.check(result, dimension)
    return result


def _magnitude(value: Any, dimension: Dimension) -> Any:
    if dimension is TEMPERATURE_RISE:
        value = value - type(value)(0, value.units)
    is_a_frequency = dimension is SHAFT_SPEED and "hertz" in str(value.units)
    refuse(is_a_frequency, "hertz are a supply's frequency, and not a shaft's speed. Give rpm.")
    try:
        # pint's own registry takes 1/min for radians.
        if dimension is SHAFT_SPEED and "radian" not in str(value.to_base_units().units):
            return value.m_as("1/min")
        return value.m_as(dimension.base)
    except TypeError:
        raise InputError(f"must be a {dimension.name}, not {value}") from None


def as_list(value: Any) -> Any:
    """Return a table of texts as a list of "key=value", and anything else as it is."""
    if isinstance(value, Mapping):
        return [f"{key}={member}" for key, member in value.items()]
    return value


def _field(spec: Spec, convert: Callable[[Any], Any], default: Any, validator: Any = None) -> Any:
    def converted(value: Any, field: Any) -> Any:
        if value is None and default is None:
            return None
        with about(spec.key or field.alias):
            if not spec.many:
                return convert(value)
            value = as_list(value) if spec.form == "text" else value
            if isinstance(value, str) or not isinstance(value, Iterable):
                raise InputError("must be a list")
            return tuple(convert(member) for member in value)

    converter = attrs.Converter(converted, takes_field=True)
    return attrs.field(
        default=default,
        converter=converter,
        validator=validator,
        eq=comparable,
        metadata={"spec": spec},
    )


def quantity(
    dimension: Dimension,
    default: Any = NOTHING,
    bounds: Bounds = POSITIVE,
    *,
    rivals: tuple[str, ...] = (),
    many: bool = False,
    in_hertz: str | None = None,
) -> Any:
    spec = Spec("quantity", dimension, rivals=rivals, many=many, bounds=bounds, in_hertz=in_hertz)
    return _field(spec, lambda value: to_si(value, dimension, bounds), default)


def spectrum(dimension: Dimension, bounds: Bounds) -> Any:
    """Declare a level in each of the eight octaves."""

    def has_eight(_: object, field: Any, levels: tuple[Real, ...] | None) -> None:
        if levels is not None and (len(levels) != len(OCTAVES) or any(map(np.ndim, levels))):
            raise InputError(
                f"{field.alias}: needs a list of eight octaves, from 63 Hz to 8 kHz, "
                f"and has {len(levels)}"
            )

    spec = Spec("quantity", dimension, many=True, bounds=bounds)
    return _field(spec, lambda value: to_si(value, dimension, bounds), None, has_eight)


def in_diameters(value: object) -> float | None:
    """Return the 2.5 of "2.5 D", or None if the value is not in diameters."""
    found = _DIAMETERS.fullmatch(value.strip()) if isinstance(value, str) else None
    return float(found[1].replace(",", ".")) if found else None


def is_relative(value: object) -> bool:
    is_auto = isinstance(value, str) and value.strip().lower() == AUTO
    return is_auto or in_diameters(value) is not None


def part_length(
    default: Any = NOTHING, bounds: Bounds = POSITIVE, *, rivals: tuple[str, ...] = ()
) -> Any:
    """Declare a length, which may also be "auto" or such as "2.5 D".

    A placed component holds the number instead.
    """

    def convert(value: Any) -> Real | str:
        if not is_relative(value):
            return to_si(value, LENGTH, bounds)
        if (diameters := in_diameters(value)) is None:
            return AUTO
        bounds.check(diameters, NUMBER)
        return f"{diameters!r}".removesuffix(".0") + " D"

    return _field(
        Spec("quantity", LENGTH, rivals=rivals, relative=True, bounds=bounds), convert, default
    )


def number(
    default: Any = NOTHING,
    bounds: Bounds = POSITIVE,
    *,
    whole: bool = False,
    words: tuple[str, ...] = (),
    noun: str = "",
    rivals: tuple[str, ...] = (),
) -> Any:
    """Declare a number with no dimension, or one of a few `words` that stand for one."""

    def convert(value: Any) -> Real | str:
        if words and isinstance(value, str):
            return pick("value", value, words)
        result = to_si(value, NUMBER, bounds)
        if whole:
            refuse(result != np.round(result), "must be a whole number")
        return result

    spec = Spec(
        "quantity", options=lambda: words, whole=whole, rivals=rivals, noun=noun, bounds=bounds
    )
    return _field(spec, convert, default)


def choice(
    options: Iterable[str] | Callable[[], Iterable[str]],
    default: Any = NOTHING,
    *,
    key: str | None = None,
    rivals: tuple[str, ...] = (),
    many: bool = False,
) -> Any:
    """Declare one of a list of words. A function gives the list when it comes from a catalog."""
    words = options if callable(options) else lambda: options
    spec = Spec("choice", options=words, key=key, rivals=rivals, many=many)
    return _field(spec, lambda value: pick("value", value, words()), default)


def _instance_of(classes: tuple[type, ...], wording: str) -> Callable[[Any], Any]:
    def convert(value: Any) -> Any:
        if not isinstance(value, classes):
            raise InputError(f"must be {wording}, not {quote(value)}")
        return value

    return convert


def text(default: Any = NOTHING, *, many: bool = False) -> Any:
    return _field(Spec("text", many=many), _instance_of((str,), "text"), default)


def flag(default: bool | None) -> Any:
    return _field(Spec("flag"), _instance_of((bool,), "true or false"), default)


def nested(*classes: type, default: Any = NOTHING, rivals: tuple[str, ...] = ()) -> Any:
    """Declare another frozen object, which a file gives as a table."""
    wording = " or ".join(f"a {cls.__name__}" for cls in classes)
    return _field(
        Spec("nested", classes=classes, rivals=rivals), _instance_of(classes, wording), default
    )


def several(cls: type, *, key: str, default: Any = ()) -> Any:
    """Declare a list of frozen objects, which a file gives as `[[key]]` tables."""
    spec = Spec("nested", classes=(cls,), many=True, key=key)
    return _field(spec, _instance_of((cls,), f"a {cls.__name__}"), default)


@frozen
class Key:
    """A field as a file sees it.

    A value that is either given or derived is stored as `_name`, and read as the property `name`.
    """

    attribute: str
    spec: Spec
    default: Any
    stored_as: str
    owner: type

    @property
    def help(self) -> str:
        """What the key means, from the docstring below its field."""
        return field_docstrings(self.owner).get(self.stored_as, "")

    def given(self, item: object) -> Any:
        return getattr(item, self.stored_as)

    @property
    def required(self) -> bool:
        return self.default is NOTHING


_KEYS: dict[type, dict[str, Key]] = {}


def keys(cls: type) -> dict[str, Key]:
    """Return the keys that a file may give for a class, in the order that they are written."""
    if cls not in _KEYS:
        specs = [(field, field.metadata.get("spec")) for field in attrs.fields(cls)]
        _KEYS[cls] = {
            spec.key or field.alias: Key(field.alias, spec, field.default, field.name, cls)
            for field, spec in specs
            if spec
        }
    return _KEYS[cls]


def checked(cls: type, name: str, value: Any) -> Any:
    """Return a value as that field of the class would hold it."""
    field = getattr(attrs.fields(cls), name)
    return field.converter.converter(value, field)


def one_of(item: object, *names: str, required: bool = True) -> None:
    """Check that no more than one of some rival fields is given."""
    given = [name for name in names if keys(type(item))[name].given(item) is not None]
    if len(given) > 1:
        raise InputError(f"give only one of {' and '.join(given)}")
    if required and not given:
        raise InputError(f"give {' or '.join(names)}")
