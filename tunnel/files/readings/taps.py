"""What a header says that a pressure gauge is connected to."""

import re

from attrs import evolve

from tunnel.core.errors import InputError, quote, refuse, unknown
from tunnel.core.units import PRESSURE
from tunnel.files.tables import lexicon, mapping
from tunnel.files.tables.headers import Header, is_unit
from tunnel.files.tables.kinds import pressure_kind
from tunnel.files.tables.lexicon import meanings_in, words_of
from tunnel.files.tables.table import Table
from tunnel.measurements.gauges import FAN_STATIC, FAN_TOTAL, Gauge
from tunnel.model.circuit import Circuit

_NO_GAUGE = {"ambient", "dynamic", "velocity", "reference", "pitot", "setpoint", "scatter"}
_ENDS = {"in": "inlet", "out": "outlet"}


def gauges_in(table: Table, circuit: Circuit) -> dict[int, Gauge]:
    found: dict[int, Gauge] = {}
    for column, header in enumerate(table.headers):
        if _holds_pressure(header, circuit):
            try:
                gauge = _gauge_headed(header, circuit)
                refuse(gauge in found.values(), "another column is the same tap")
            except InputError as error:
                example = table.option((f"{circuit.placements[0].name} outlet", column, ""))
                unused = table.option((mapping.UNUSED, column, ""))
                raise InputError(
                    f"column {quote(table.title(column))}: {str(error).rstrip('.')}. "
                    f"Say what it is, as in {example}, or give {unused}"
                ) from None
            found |= {column: gauge} if gauge else {}
    return found


def _gauge_headed(header: Header, circuit: Circuit) -> Gauge | None:
    part, rest = _exact_part(header.given or header.text, circuit)
    others = Header(rest, header.unit_row, given_unit=header.given_unit)
    if part:
        # A lone unit after the name is no word of the header.
        return _gauge(part, [] if is_unit(rest.strip()) else others.words(PRESSURE), circuit)
    return gauge_named(" ".join(header.words(PRESSURE)), circuit)


def _exact_part(text: str, circuit: Circuit) -> tuple[str, str]:
    """Return the longest part's name that a text spells to the letter, and the rest of the text.

    It wins over a match by words, which loses brackets and other signs.
    """
    text = " ".join(text.split())
    for name in sorted((place.name for place in circuit.placements), key=len, reverse=True):
        found = re.search(rf"(?<!\w){re.escape(' '.join(name.split()))}(?![\w'′])", text, re.I)
        if found and not _is_ambiguous(name, text, circuit):
            return name, f"{text[: found.start()]} {text[found.end() :]}"
    return "", text


def _is_ambiguous(name: str, text: str, circuit: Circuit) -> bool:
    """Say whether a name may be an end of another part, or the start of a longer name."""
    longest = _part_in(words_of(text), circuit)
    return _is_an_end(name) or (
        longest is not None and len(words_of(longest[0])) > len(words_of(name))
    )


def _holds_pressure(header: Header, circuit: Circuit) -> bool:
    part, rest = _exact_part(header.text, circuit)
    # What is in a name's brackets, as in "Screen (m)", is no unit.
    others = evolve(header, text=f"tap {rest}") if part else header
    if header.given == mapping.UNUSED or others.has_other_unit(PRESSURE):
        return False
    named = any(words_of(place.name) == words_of(header.name) for place in circuit.placements)
    return bool(named or header.unit(PRESSURE) or "pressure" in meanings_in(header.name))


def tap_named(text: str, circuit: Circuit) -> Gauge:
    """Return the tap that a user names. A part's name alone stands for the tap at its outlet."""
    part, rest = _part_and_words(text, circuit)
    gauge = _gauge(part, rest or ["outlet"] * bool(part), circuit)
    if gauge is None or not gauge.is_tap:
        raise InputError(f"{quote(text)} is not a tap. Name a component's inlet or outlet.")
    return gauge


def gauge_named(text: str, circuit: Circuit) -> Gauge | None:
    """Return the gauge that a text names.

    One that is not on the circuit, such as a barometer, gives None.
    """
    return _gauge(*_part_and_words(text, circuit), circuit)


def _part_and_words(text: str, circuit: Circuit) -> tuple[str, list[str]]:
    part, rest = _exact_part(text, circuit)
    words = words_of(rest)
    return (part, words) if part else _part_in(words, circuit) or ("", words)


def _gauge(part: str, rest: list[str], circuit: Circuit) -> Gauge | None:
    """Return the gauge on a part, or on none, that the other words of its name describe."""
    meant = meanings_in(" ".join([*rest, *(_ENDS.get(word, "") for word in rest[-1:])]))
    kind = pressure_kind(" ".join(rest))
    if meant & _NO_GAUGE or (rest == ["q"] and not part):
        return None
    names = [place.name for place in circuit.placements]
    refuse(names.count(part) > 1, f"several components are named {quote(part)}")
    fans = [place.name for place in circuit.fans]
    if not part and "fan" in meant and len(fans) == 1 and meant & {"inlet", "outlet"}:
        part = fans[0]
    if part and meant & {"inlet", "outlet"}:
        refuse({"inlet", "outlet"} <= meant, "it names both an inlet and an outlet")
        return Gauge("inlet" if "inlet" in meant else "outlet", kind == "total", part)
    if part and (part not in fans or "tap" in rest):
        refuse("rise" in meant, f'give the fall across it, as "{part} drop"')
        if meant & {"loss", "difference"} or "dp" in rest:
            return Gauge("across", kind == "total" or ("loss" in meant and kind is None), part)
        return Gauge("outlet", kind == "total", part)
    if part and not rest:
        raise InputError(
            f'it could be a tap or a rise. Write "{part} outlet", or "fan total pressure".'
        )
    understood = all(lexicon.meanings(word) or len(word) < 3 for word in rest)
    plain = understood and not meant & {"inlet", "outlet"}
    named = meant & {"fan", "rise", "loss"} or rest in (["pressure"], ["total", "pressure"], ["dp"])
    if part or (plain and named):
        return FAN_STATIC if kind == "static" else FAN_TOTAL
    raise unknown("component", " ".join(rest), [*names, str(FAN_TOTAL)])


def _part_in(words: list[str], circuit: Circuit) -> tuple[str, list[str]] | None:
    """Return the longest name of a part among some words, and the other words."""
    found = []
    for place in circuit.placements:
        own = words_of(place.name)
        for start in range(len(words) - len(own) + 1 if own else 0):
            if words[start : start + len(own)] == own:
                rest = words[:start] + words[start + len(own) :]
                found.append((_is_an_end(place.name), -len(own), start, place.name, rest))
    return min(found)[3:] if found else None


def _is_an_end(name: str) -> bool:
    """Say whether a part's name is only such as "Inlet", which "inlet of the fan" does not mean."""
    return len(words_of(name)) == 1 and meanings_in(name) in ({"inlet"}, {"outlet"})


def described(gauge: Gauge) -> str:
    if gauge.is_tap:
        return (
            f"{'total' if gauge.total else 'static'} pressure at the {gauge.where} of {gauge.part}"
        )
    if gauge.where == "fan":
        return str(gauge).lower()
    return f"{'loss in' if gauge.total else 'fall in static pressure across'} {gauge.part}"
