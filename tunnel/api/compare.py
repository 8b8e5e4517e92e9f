"""Set designs side by side."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from tunnel.api.common.arguments import basis_named, check_single, listed
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.facility import ChosenFan, assessment, facility_of, losses_of
from tunnel.api.common.own_units import document, in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.checks.heating import least_heat
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.core.errors import about, refuse
from tunnel.core.records import Record
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import Losses
from tunnel.physics.methods import METHODS
from tunnel.report.blocks import Block, Text
from tunnel.report.content import compare as content
from tunnel.studies.compare import MOST_COMPARED, Entry, caveats, fair_basis, losses_by_name


@in_its_units
def compare(
    designs: Design | Sequence[Design], *others: Design, basis: str = EXPECTED
) -> "Comparison":
    """Set several designs side by side, each as its facility; or one design, by each method.

    Parameters
    ----------
    designs, *others
        One to six designs, in a list or one after another.
    basis
        The loss to work on: "expected", or "method" for the textbook figure.

    Returns
    -------
    Comparison
        Each design's figures, and each part's loss in each.

    Examples
    --------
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
    fair = fair_basis(entries, basis)
    by_name = losses_by_name(entries, fair)
    return Comparison(
        basis=fair,
        designs=tuple(_compared(entry, basis) for entry in entries),
        parts=tuple(ComparedPart(name, tuple(losses)) for name, losses in by_name.items()),
        caveats=tuple(caveats(entries)),
        entries=entries,
        asked_basis=basis,
        sources=[path for one in vendors for path in one.files],
        readouts=list(dict.fromkeys(read for one in vendors for read in one.readouts)),
    )


def _compared(entry: Entry, basis: str) -> "ComparedDesign":
    fan, losses = entry.facility.fan, losses_of(entry.facility)
    if basis == METHOD:
        losses = losses.with_heat(least_heat(entry.result))
    compared = None
    if fan is not None:
        compared = ComparedFan(**ChosenFan.of(fan), shaft_power=fan.shaft_power)
    return ComparedDesign(**losses, **assessment(entry.facility), name=entry.label, fan=compared)


@frozen(kw_only=True, eq=False)
class ComparedFan(ChosenFan):
    """The fan of one design in a comparison, at its duty."""

    shaft_power: float | None
    """The shaft power of one fan, in W."""


@frozen(kw_only=True, eq=False)
class ComparedDesign(Assessment, Losses):
    """One design in a comparison: its losses as drawn, and its facility."""

    name: str
    """Its label: the name of its file, or of the method."""
    fan: ComparedFan | None
    """Its fan, if it has one."""


@frozen(eq=False)
class ComparedPart(Record):
    """One part's loss in each design."""

    name: str
    """The part's name."""
    losses: tuple[float | None, ...]
    """Its loss in each design, in Pa, or None where a design lacks it."""


@frozen(kw_only=True, eq=False, repr=False)
class Comparison(StudyResult):
    """Designs side by side."""

    basis: str
    """The loss that `parts` gives: "expected", as always with a calibration, or "method"."""
    designs: tuple[ComparedDesign, ...]
    """The designs, in the order given."""
    parts: tuple[ComparedPart, ...]
    """The parts, by name."""
    caveats: tuple[str, ...]
    """What makes the comparison less than fair."""
    _entries: list[Entry]
    _asked_basis: str

    def blocks(self) -> Iterator[Block]:
        yield Text(content.comparison_verdict(self._entries, self._asked_basis))
        yield content.comparison_headline(self._entries)
        yield content.comparison_losses(self._entries, self._asked_basis)
        yield from content.comparison_findings(self._entries)

    @document
    def write(self, path: FileName, *, paper: str | None = None, force: bool = False) -> None:
        """Write the comparison as a PDF."""
        from tunnel.report.pages.compare import comparison_report

        designs = [one.design for one in self._entries]
        pages = comparison_report(self._entries, self._asked_basis)
        write_pdf(pages, self.guarded(path, force), paper, *designs)
