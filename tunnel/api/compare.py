"""Set designs side by side."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import frozen

from tunnel.api.common.arguments import basis_named, check_single, listed
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.facility import design_figures, facility_of
from tunnel.api.common.result import Answer
from tunnel.checks.heating import least_heat
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.core.errors import about, refuse
from tunnel.core.records import pluck
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.physics.methods import METHODS
from tunnel.report.blocks import Block, Text
from tunnel.report.content import compare as content
from tunnel.studies.compare import MOST_COMPARED, Entry, caveats, fair_basis, losses_by_name


def compare(
    designs: Design | Sequence[Design], *others: Design, basis: str = EXPECTED
) -> "Comparison":
    """Set several designs side by side, each as its facility; or one design, by each method.

    They are compared on their expected losses, or with `basis` "method" on the method's sums.

    >>> before, after = tunnel.compare(tunnel.load("enp-1986"), tunnel.load("enp-redesign")).designs
    >>> after.name, after.air_power < before.air_power / 2
    ('enp-redesign', True)
    """
    every: list[Design] = [*listed(designs), *others]
    refuse(not 0 < len(every) <= MOST_COMPARED, f"the limit is 1 to {MOST_COMPARED} designs")
    for design in every:
        check_single(design)
    labels = [one.paths[0].stem if one.sources else one.title or "Design" for one in every]
    if len(every) == 1:
        labels, every = list(METHODS), [every[0].changed({"method": one}) for one in METHODS]
    elif len(set(labels)) < len(labels):
        labels = [f"{number}: {label}" for number, label in enumerate(labels, 1)]
    basis, entries, vendors = basis_named(basis), [], []
    for label, design in zip(labels, every, strict=True):
        with about(label):
            facility, read = facility_of(design)
            entries.append(Entry(label, facility, design.solve()))
        vendors.append(read)
    return Comparison(
        entries,
        basis,
        sources=[path for one in vendors for path in one.files],
        readouts=list(dict.fromkeys(read for one in vendors for read in one.readouts)),
    )


@frozen(eq=False, repr=False)
class Comparison(Answer):
    _entries: list[Entry]
    _basis: str

    def _design(self, entry: Entry) -> dict[str, Any]:
        fan, result = entry.facility.fan, entry.result
        figures = {
            "name": entry.label,
            "fan": fan and pluck(fan, "name diameter rpm shaft_power input_power motor_power"),
            **design_figures(entry.facility),
        }
        if self._basis == METHOD:
            heat = least_heat(result)
            figures |= {"heat_load": heat.heat_load, "rise": heat.rise if heat.settles else None}
        return figures

    def figures(self) -> dict[str, Any]:
        basis = fair_basis(self._entries, self._basis)
        by_name = losses_by_name(self._entries, basis)
        return {
            "basis": basis,
            "designs": list(map(self._design, self._entries)),
            "parts": [{"name": name, "losses": row} for name, row in by_name.items()],
            "caveats": caveats(self._entries),
        }

    def blocks(self) -> Iterator[Block]:
        yield Text(content.comparison_verdict(self._entries, self._basis))
        yield content.comparison_headline(self._entries)
        yield content.comparison_losses(self._entries, self._basis)
        yield from content.comparison_findings(self._entries)

    def write(self, path: FileName, *, paper: str = "a4", force: bool = False) -> None:
        """As a PDF."""
        from tunnel.report.pages.compare import comparison_report

        designs = [one.design for one in self._entries]
        pages = comparison_report(self._entries, self._basis)
        write_pdf(pages, self.guarded(path, force), paper, *designs)
