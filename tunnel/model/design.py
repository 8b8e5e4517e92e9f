"""A design: a circuit, and everything else that its file says about it."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from attrs import evolve, field, frozen

from tunnel.circuit.recording import holding_calibrations
from tunnel.core import changes
from tunnel.core.errors import InputError, about, quote, refuse, slug, unknown
from tunnel.core.fields import Spec, keys, nested, several, text
from tunnel.core.notation import Notation
from tunnel.fans.settings.cost import Cost, Usage, check_usage
from tunnel.fans.settings.criteria import Criteria
from tunnel.model.circuit import Circuit, Result
from tunnel.parts import Fan
from tunnel.parts.datasheet import Datasheet

AS_DRAWN = "As drawn"
DIRTY_FILTERS = "Dirty filters"


class Source(NamedTuple):
    """A file that a design was read from."""

    label: str
    path: Path
    content: bytes

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


class Case(NamedTuple):
    """Another state of the circuit that the fan must also meet, such as fouled screens."""

    name: str
    changes: tuple[tuple[str, Any], ...]


@frozen(kw_only=True)
class Tolerance:
    """An input, by its path, that may lie anywhere within a share or an amount of its value."""

    key: str = text()
    """An input, such as "Screen 1.wire"."""
    within: str = text()
    """A share, as "5 %", or an amount."""


@frozen(kw_only=True)
class Design:
    """A circuit, with its title, its cases, its costs and what it asks of its fan."""

    circuit: Circuit
    """The parts and the fluid, at the design's speed."""
    title: str = text("")
    """The title of the report."""
    project: str = text("")
    """The project's name, which is printed under the title."""
    author: str = text("")
    """Who prepared it."""
    checker: str = text("")
    """Who checks it."""
    approver: str = text("")
    """Who approves it."""
    revision: str = text("")
    """The revision, which is printed under the title."""
    date: str = text("")
    """The date, which is printed under the title."""
    selection: Criteria = nested(Criteria, default=Criteria())
    """What it asks of a fan."""
    curve: Datasheet = nested(Datasheet, default=Datasheet())
    """A vendor's curve, and what its file leaves unsaid."""
    cost: Cost | None = nested(Cost, default=None)
    """The prices, and the years of use."""
    usage: tuple[Usage, ...] = several(Usage, key="usage")
    """The hours a year at each speed."""
    tolerances: tuple[Tolerance, ...] = several(Tolerance, key="tolerance")
    """How far its inputs may lie from their values."""
    cases: tuple[Case, ...] = ()
    """Its other states, which the fan must meet too."""
    sources: tuple[Source, ...] = field(default=(), eq=False, repr=False)
    typed_in: Notation = field(default=Notation(), eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        names = [slug(name) for name in (AS_DRAWN, *(case.name for case in self.cases))]
        refuse(len(set(names)) < len(names), "case: each case needs a name of its own")
        check_usage(self.usage)
        if self.cases and not self.circuit.array_shape:
            self.circuits()

    def solve(self, speed: Any = None, *, flow: Any = None) -> Result:
        """Solve the circuit, and check it.

        Parameters
        ----------
        speed
            The speed in the working section, in m/s, or an array of speeds. By default it is the
            design's.
        flow
            The volume flow there, in m³/s, in place of a speed.

        Returns
        -------
        Result
            The losses and the findings. It knows no fan and no other case.

        Examples
        --------
        >>> round(tunnel.load("teaching-tunnel").solve(20.0).flow, 1)
        7.2
        """
        return self.circuit.solve(speed, flow=flow)

    def changed(self, values: Mapping[str, Any]) -> "Design":
        """Return a copy with new values.

        Parameters
        ----------
        values
            A value in SI, or an array of them, for each path such as "Corner 1.vanes". A path
            starts with a top-level key, a component's name, or a kind, which names them all.

        Returns
        -------
        Design
            The changed copy.

        Examples
        --------
        >>> tunnel.load("teaching-tunnel").changed({"speed": 25.0}).solve().speed
        25.0
        """
        routes = {}
        for path, value in values.items():
            with about(path):
                routes.update(dict.fromkeys(self.locate(path).routes, value))
        return changes.apply(self, routes)

    @property
    def notation(self) -> Notation:
        """The units of its outputs: those that it states, or else those that it is typed in."""
        return self.typed_in._replace(system=self.circuit.units or self.typed_in.system)

    @property
    def table_notation(self) -> Notation:
        """The units of its tables. Programs read those, so they leave SI only if it says so."""
        return self.notation if self.circuit.units else Notation()

    @property
    def paths(self) -> list[Path]:
        return [source.path for source in self.sources]

    @property
    def names_a_fan(self) -> bool:
        """Whether it has a [curve], or one in every fan section."""
        own = [fan.curve for _, _, fan in self.circuit.each(Fan)]
        in_every_section = bool(own) and None not in own
        return bool(self.curve.file or self.curve.family) or in_every_section

    def locate(self, path: str) -> changes.Target:
        circuit, head = self.circuit, slug(path.split(".")[0])
        table_error = None
        for owner, prefix in ((self, ()), (circuit, ("circuit",))):
            if head in keys(type(owner)):
                try:
                    return changes.locate(owner, path).under(*prefix)
                except InputError as error:
                    table_error = error  # unless a component has the table's name
        if target := changes.locate_among(circuit.components, circuit.names, path):
            return target.under("circuit", "components")
        if head in map(slug, circuit.names):
            raise InputError(f'name one of its keys too, as in "{path}.length"')
        options = [*circuit.names, *keys(Circuit), *keys(Design)]
        raise table_error or unknown("key or component", path.rpartition(".")[0] or path, options)

    def circuits(self) -> dict[str, Circuit]:
        """Return the circuit as drawn, and in each case. Filters that get dirty add one.

        A case is another state of the same parts, so it keeps what was measured on them.
        """
        circuits, held = {AS_DRAWN: self.circuit}, holding_calibrations(self.circuit)
        for case in self.cases:
            with about(f"case {quote(case.name)}"):
                bare = evolve(self, circuit=held, cases=())
                changed = bare.changed(dict(case.changes))
                same_otherwise = evolve(changed, circuit=held) == bare
                refuse(not same_otherwise, "a case can change only the circuit")
                circuits[case.name] = changed.circuit
        fouled = [part.fouled() for part in self.circuit.components]
        if any(fouled):
            pairs = zip(fouled, self.circuit.components, strict=True)
            parts = tuple(dirty or part for dirty, part in pairs)
            circuits.setdefault(DIRTY_FILTERS, evolve(held, components=parts))
        return circuits

    def value_of(self, path: str) -> Any:
        """Return the first value that a path names, or None if the design does not give it."""
        return changes.value_at(self, self.locate(path).routes[0])

    def numeric_spec(self, path: str) -> Spec:
        """Return the spec of a number in the circuit, for a study that varies it."""
        with about(path):
            routes, spec = self.locate(path)
            is_number = spec.form == "quantity" and not spec.many
            refuse(not is_number or routes[0][0] != "circuit", "is not a number of the circuit")
        return spec

    def varied(self, values: Mapping[str, Any]) -> Circuit:
        """Return the circuit with new values, without the cost of checking each case again."""
        return evolve(self, cases=()).changed(values).circuit
