"""Write a design as its file, and a study's blocks as a PDF."""

from collections.abc import Iterable
from pathlib import Path

from tunnel.api.common.arguments import check_single
from tunnel.core.errors import InputError
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.designs.writer import to_document, to_text
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.report.blocks import Block


def write_pdf(content: Iterable[Block], path: Path, paper: str | None, *designs: Design) -> None:
    """Write blocks as a PDF, with each design's files attached.

    A design from a script is written out for that.
    """
    from tunnel.report.pdf import document

    disk.kind_of(path, "pdf")
    files = {source.content: source.path.name for design in designs for source in design.sources}
    built = (to_text(to_document(design)) for design in designs if not design.sources)
    files |= {text.encode(): "design.toml" for text in built}
    attachments: dict[str, bytes] = {}
    for attached, name in files.items():
        prefix = f"{len(attachments) + 1}-" if name in attachments else ""
        attachments[prefix + name] = attached
    author = designs[0].author if designs else ""
    document.write_pdf(list(content), path, author=author, paper=paper, attachments=attachments)


def save(design: Design, path: FileName, *, force: bool = False) -> None:
    """Write a design file.

    Parameters
    ----------
    design
        The design to write.
    path
        The file to write it to.
    force
        Whether a file that the design was read from may be replaced.

    Returns
    -------
    None
        The file reads back as the same design.

    Examples
    --------
    >>> tunnel.save(tunnel.load("open-tunnel").changed({"speed": 30.0}), "slower.toml")
    >>> tunnel.load("slower.toml").solve().speed
    30.0
    """
    check_single(design)
    if not force and Path(path).resolve() in [source.resolve() for source in design.paths]:
        raise InputError(f"{path}: the design was read from it. To replace it, give force=True.")
    writer.save(design, Path(path))
