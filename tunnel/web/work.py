"""The work in one tab: a design's text, and what its studies were given."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from attrs import field, frozen

from tunnel.api.common.steps import Entry, Step, Table
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, refuse
from tunnel.core.notation import Notation
from tunnel.files.curves.reader import TABLE_SUFFIXES
from tunnel.files.designs.edits import document_of
from tunnel.files.designs.reader import from_text, notation_of
from tunnel.files.designs.writer import to_document
from tunnel.model.design import Design
from tunnel.web.folder import Folder

Facts = Mapping[str, Any]  # a table's `file`, and what is stated of it, as in a design's [curve]


@frozen(slots=False)
class Work:
    """A design as it is being edited.

    Its `inputs` hold the `entries` of each step's form, the `tables` that are given, and the
    `grids` that are still being typed. They belong to this design, and to no other.
    """

    root: Path
    name: str  # of the design's file
    text: str
    inputs: Mapping[str, Any] = field(factory=dict)

    @cached_property
    def folder(self) -> Folder:
        return Folder(self.root)

    @cached_property
    def path(self) -> Path:
        return self.folder.path(self.name)

    @cached_property
    def design(self) -> Design:
        return from_text(self.text, self.path)

    @cached_property
    def design_if_sound(self) -> Design | None:
        with suppress(InputError):
            return self.design
        return None

    @cached_property
    def document(self) -> dict[str, Any]:
        """Its keys as they are typed, with those of any design that it extends."""
        document = document_of(self.text)
        if "extends" in document and self.design_if_sound is not None:
            return to_document(self.design)
        return document

    @property
    def notation(self) -> Notation:
        """Its units, even if its parts cannot be read."""
        with suppress(InputError):
            document = document_of(self.text)
            return self.design.notation if "extends" in document else notation_of(document)
        return Notation()

    def entries(self, step: Step) -> list[Entry]:
        """Return the entries that a step asks of this design."""
        has_a_fan = self.design_if_sound is not None and self.design.names_a_fan
        return [one for one in step.entries if not (one.without_a_fan and has_a_fan)]

    def typed(self, step: Step) -> Mapping[str, Any]:
        typed: Mapping[str, Any] = self.inputs.get("entries", {}).get(step.name, {})
        return typed

    def arguments(self, step: Step) -> dict[str, Any]:
        """Return what is typed in a step's form, as its function takes it."""
        typed = self.typed(step)
        given = (one for one in self.entries(step) if typed.get(one.name))
        return {one.name: _argument(one, typed[one.name]) for one in given}

    def tables(self, table: Table | None) -> list[Facts]:
        return list(self.inputs.get("tables", {}).get(table.name, {}).values()) if table else []

    def file_of(self, facts: Facts) -> Path:
        return self.folder.path(str(facts["file"]), TABLE_SUFFIXES)


def _argument(entry: Entry, typed: Any) -> Any:
    match entry.control:
        case "flag":
            return True
        case "count":
            refuse(not str(typed).isdecimal(), f"{entry.label}: must be a whole number")
            return int(typed)
        case "list":
            return [word.strip() for word in str(typed).split(",")]
        case "designs":
            return list(map(str, typed))
    return str(typed)
