"""Put the quantities that a user typed back into a design's keys, as they were typed."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from tunnel.core.errors import InputError
from tunnel.files.designs.writer import to_document
from tunnel.files.text import quantities
from tunnel.model.design import Design


def typed_back(design: Design, typed: Mapping[tuple[str, ...], str]) -> dict[str, Any]:
    """Return a design's keys, with each text that still gives the value at its keys.

    The first of a text's keys is a table, or the name of a component.
    """
    document = to_document(design)
    parts = dict(zip(design.circuit.names, document["component"], strict=True))
    for route, text in typed.items():
        with suppress(InputError):  # the design has no such key
            path = ".".join(route)
            dimension, own = design.locate(path).spec.dimension, design.value_of(path)
            if own == quantities.parse(text, dimension):
                table = parts if route[0] in parts else document
                for name in route[:-1]:
                    table = table.setdefault(name, {})
                table[route[-1]] = text
    return document
