"""Read a design file."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import evolve

from tunnel.circuit.chain import MOST_COMPONENTS
from tunnel.circuit.recording import with_records
from tunnel.core.data import shipped
from tunnel.core.errors import InputError, about, pick, quote, refuse, slug
from tunnel.core.fields import keys
from tunnel.core.notation import SYSTEMS, US, Notation, printed_as
from tunnel.files import disk
from tunnel.files.designs.extends import overlay
from tunnel.files.designs.objects import (
    canonical,
    read_component,
    read_fields,
    read_object,
    read_value,
)
from tunnel.files.designs.toml_text import MOST_NESTING, parse_toml
from tunnel.files.text.encodings import decode
from tunnel.files.text.habits import notation_from
from tunnel.files.text.unit_names import is_in_hertz
from tunnel.model.circuit import Circuit
from tunnel.model.design import Case, Design, Source
from tunnel.physics.properties.fluid import Fluid

FORMAT = 1
LARGEST_DESIGN = 1 * disk.MEGABYTE
MOST_EXTENDS = 16
MOST_CASES = 50
US_MAINS = "60 Hz"


def load(design: str | os.PathLike[str]) -> Design:
    """Read a design.

    Parameters
    ----------
    design
        The path of a design file, or the name of a shipped design.

    Returns
    -------
    Design
        The circuit, with everything else that its file says.

    Examples
    --------
    >>> tunnel.load("teaching-tunnel").solve().speed
    40.0
    """
    return _design(*_document(find(design), ()))


def from_text(text: str, path: Path) -> Design:
    """Read a design as if the file at `path` held this text."""
    refuse(len(text) > LARGEST_DESIGN, "the design is larger than the limit of 1 MB")
    return _design(*_document(path, (), text.encode(errors="replace")))


def _document(
    path: Path, children: tuple[Path, ...], content: bytes | None = None
) -> tuple[dict[str, Any], tuple[Source, ...]]:
    """Return a design's keys, laid over those of any design that it extends, and the files read."""
    label = path.stem if path.parent == shipped("designs") else str(path)
    label = label if content is None else ""
    with about(label):
        content = disk.read_bytes(path, LARGEST_DESIGN) if content is None else content
        sources = (Source(label, path.absolute(), content),)
        document = _keys_of(sources[0])
        if "extends" not in document:
            return document, sources
        with about("extends"):
            chain = (*children, path.resolve())
            parent = find(str(document.pop("extends")), path.parent)
            refuse(parent.resolve() in chain, "the designs extend each other in a circle")
            refuse(len(chain) > MOST_EXTENDS, f"the limit is a chain of {MOST_EXTENDS} designs")
            base, inherited = _document(parent, chain)
        return overlay(base, document), sources + inherited


def find(name: str | os.PathLike[str], folder: Path = Path()) -> Path:
    """Return the file of a path, or of the name of a shipped design."""
    typed = os.fspath(name)
    for path in (folder / typed, folder / f"{typed}.toml"):
        with about(typed):
            disk.check_allowed(path)
        if os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 - never raise
            return path
    designs = shipped_designs()
    if Path(typed).name != typed or Path(typed).suffix:
        raise InputError(f"{folder / typed}: no such file")
    with about(f"{typed}: no such file"):
        return designs[pick("shipped design", typed, designs)]


def shipped_designs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("designs").glob("*.toml"))}


def as_read(design: Design) -> Design:
    """Return a design as its files gave it, whatever has become of it or of them since."""
    return _design(_overlaid(design.sources), design.sources)


def _design(document: dict[str, Any], sources: tuple[Source, ...]) -> Design:
    with about(sources[0].label):
        design = evolve(from_document(document, sources[0].path.stem), sources=sources)
        if all(one.parts for one in design.circuit.calibrations):
            return design
        return evolve(design, circuit=_with_twins(design.circuit, sources))


def _with_twins(circuit: Circuit, sources: tuple[Source, ...]) -> Circuit:
    """Give each calibration a twin that records the design as it was read.

    A calibration that records nothing is taken to be of the file that holds it.
    """
    own = next(index for index, one in enumerate(sources) if "calibration" in _keys_of(one))
    measured = from_document(_overlaid(sources[own:])).circuit if own else circuit
    records = {one.applies_to: one for one in with_records(measured).calibrations}
    twinned = (
        one if one.parts else evolve(one, as_read=records.get(one.applies_to))
        for one in circuit.calibrations
    )
    return evolve(circuit, calibrations=tuple(twinned))


def from_document(document: Mapping[str, Any], title: str = "") -> Design:
    with printed_as(notation := notation_of(document)):
        return _built(document, title, notation)


def notation_of(document: Mapping[str, Any]) -> Notation:
    """Return the units that a design states, or else those of its first section."""

    def entry(table: object, *names: str) -> Any:
        pairs = table.items() if isinstance(table, Mapping) else ()
        return next((value for key, value in pairs if slug(key) in names), None)

    section = entry(next(iter(document.get("component", ())), None), "inlet")
    stated = slug(str(document.get("units")))
    return notation_from(
        stated if stated in SYSTEMS else None,
        entry(section, "width", "diameter", "perimeter"),
        document.get("speed"),
        entry(document.get("site"), "max_power"),
    )


def _built(document: Mapping[str, Any], title: str, notation: Notation) -> Design:
    with about("fluid"):
        fluid = read_object(Fluid, document.get("fluid", {}))
    density = float(fluid.properties.density)
    components = [
        read_component(table, number, density)
        for number, table in enumerate(document.get("component", []), 1)
    ]
    own = {name: document[name] for name in keys(Circuit) if name in document}
    own.pop("component", None)
    circuit = Circuit(tuple(components), **read_fields(Circuit, own, density))

    rest = {name: document[name] for name in keys(Design) if name in document}
    if circuit.units == US:
        with about("selection"):
            rest["selection"] = {"frequency": US_MAINS} | canonical(rest.get("selection", {}))
    settings = read_fields(Design, {"title": title} | rest, density)
    design = Design(circuit=circuit, typed_in=notation, **settings)
    cases = [_case(design, table, n) for n, table in enumerate(document.get("case", []), 1)]
    return evolve(design, cases=tuple(cases))


def _case(design: Design, table: object, number: int) -> Case:
    with about(f"case {number}"):
        given = canonical(table, ("name", "set"))
        refuse(set(given) != {"name", "set"}, "give its name, and a table set of what it changes")
    with about(f"case {quote(given['name'])}"):
        refuse(not isinstance(given["set"], Mapping), "set: must be a table")
        changes = read_changes(design, flattened(given["set"]))
    return Case(str(given["name"]), tuple(changes.items()))


def read_changes(design: Design, typed: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Read values for `Design.changed`, from paths and what was typed for them."""
    density = float(design.circuit.fluid.properties.density)
    changes: dict[str, Any] = {}
    for path, value in typed:
        with about(path):
            refuse(slug(path) in map(slug, changes), "is given twice")
            spec = design.locate(path).spec
            if spec.in_hertz is not None and is_in_hertz(value):
                path = f"{path.rpartition('.')[0]}.{spec.in_hertz}"
                spec = design.locate(path).spec
            is_a_list = spec.many and str(value).lstrip().startswith("[")
            if isinstance(value, str) and (
                spec.form == "nested" or (is_a_list and spec.form == "quantity")
            ):
                value = parse_toml(f"value = {value}")["value"]
            elif isinstance(value, str) and spec.many:
                value = [word.strip() for word in value.split(",")]
            changes[path] = read_value(value, spec, density)
    return changes


def flattened(table: Mapping[str, Any], route: tuple[str, ...] = ()) -> Iterator[tuple[str, Any]]:
    refuse(len(route) > MOST_NESTING, f"nests deeper than the limit of {MOST_NESTING} levels")
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from flattened(value, (*route, name))
        else:
            yield ".".join((*route, name)), value


def _overlaid(sources: tuple[Source, ...]) -> dict[str, Any]:
    *children, base = (_keys_of(source) for source in sources)
    for child in reversed(children):
        del child["extends"]
        base = overlay(base, child)
    return base


def _keys_of(source: Source) -> dict[str, Any]:
    document = top_level(parse_toml(decode(source.content).text))
    folder = source.path.parent
    map_paths(document, lambda path: os.path.abspath(folder / path.replace("\\", "/")))  # noqa: PTH100
    return document


def top_level(table: Mapping[str, Any]) -> dict[str, Any]:
    """Return a design's top-level keys, checked.

    The format is judged first: a newer one may have keys that are unknown here.
    """
    document = canonical(table)
    refuse(not document, "is empty")
    version = document.get("format", FORMAT)
    if isinstance(version, bool) or str(version).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError(
            f"format: this release reads format {FORMAT}, not format {quote(version)}. "
            "A newer format needs a newer release."
        )
    document = canonical(table, ["format", "extends", *keys(Circuit), *keys(Design), "case"])
    document.pop("format", None)
    for name, limit in (("component", MOST_COMPONENTS), ("case", MOST_CASES)):
        tables = document.get(name, [])
        refuse(not isinstance(tables, list), f"{name}: write [[{name}]], with two brackets")
        refuse(len(tables) > limit, f"has {len(tables)} of [[{name}]]; the limit is {limit}")
    return document


def map_paths(document: dict[str, Any], change: Callable[[str], str]) -> None:
    """Change each value that is a path, which a file gives relative to itself."""
    parts = document.get("component", [])
    parts[:] = [canonical(part) if _has_curve(part) else part for part in parts]
    owners = [document, *filter(_has_curve, parts)]
    for owner, table, key in [
        (document, "selection", "catalog"),
        *((one, "curve", "file") for one in owners),
    ]:
        if table in owner:
            with about(table):
                entries = owner[table] = canonical(owner[table])
            if isinstance(entries.get(key), str):
                entries[key] = change(entries[key])


def _has_curve(part: object) -> bool:
    return isinstance(part, Mapping) and "curve" in map(slug, part)
