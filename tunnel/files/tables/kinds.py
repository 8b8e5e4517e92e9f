"""Which kind of pressure or of power a header names."""

from tunnel.files.tables.headers import Header
from tunnel.files.tables.lexicon import meanings_in, words_of


def power_kind_of(header: Header) -> str | None:
    return power_kind(header.given) or power_kind(header.text)


def power_kind(text: str) -> str | None:
    meant = meanings_in(text)
    # In AMCA 210, a fan's input power is that at its shaft.
    if "input" in meant and not meant & {"shaft", "fan"}:
        return "electrical"
    return next((kind for kind in ("electrical", "nameplate", "shaft") if kind in meant), None)


def pressure_kind_of(header: Header) -> str | None:
    # psf is fan static pressure in ISO 5801, and also pounds to the square foot.
    named_psf = words_of(header.name) in (["psf"], ["p", "sf"]) and str(header) != header.name
    return "static" if named_psf else pressure_kind(header.given) or pressure_kind(header.text)


def pressure_kind(text: str) -> str | None:
    """Return the kind of pressure that some words name, if they name only one."""
    meant = meanings_in(text)
    if "static" in meant and "total" not in meant:
        return "static_rise" if meant & {"rise", "difference"} else "static"
    return "total" if "total" in meant and "static" not in meant else None
