"""The bytes of a finished PDF, with what reportlab has no call for: attachments, and no date."""

from collections.abc import Mapping
from typing import Any

from reportlab import rl_config
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFInfo, PDFStream, PDFString

rl_config.useA85 = 0  # streams as ASCII are a quarter larger, and slow to encode


class _Undated(PDFInfo):
    """A PDF's information, with no date.

    To repeat its bytes, reportlab would date every file to the year 2000.
    """

    def __init__(self, facts: Mapping[str, str]) -> None:
        self._facts = PDFDictionary({key: PDFString(text) for key, text in facts.items()})

    def format(self, document: Any) -> Any:
        return self._facts.format(document)


def _attachment(document: Any, name: str, content: bytes) -> Any:
    stream = PDFStream(PDFDictionary({"Type": "/EmbeddedFile"}), content)
    held = PDFDictionary({"F": document.Reference(stream)})
    entry = {"Type": "/Filespec", "F": PDFString(name), "UF": PDFString(name), "EF": held}
    return document.Reference(PDFDictionary(entry))


def bound(canvas: Any, facts: Mapping[str, str], attachments: Mapping[str, bytes]) -> bytes:
    document, tree = canvas._doc, []
    document.info = _Undated(facts)
    for name, content in sorted(attachments.items()):
        tree += [PDFString(name), _attachment(document, name, content)]
    if tree:
        files = PDFDictionary({"Names": PDFArray(tree)})
        canvas.setCatalogEntry("Names", PDFDictionary({"EmbeddedFiles": files}))
    return bytes(canvas.getpdfdata())
