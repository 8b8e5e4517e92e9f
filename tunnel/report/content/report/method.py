"""How each number was reached, from the correlations' own records."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from tunnel.core.fields import Key, keys
from tunnel.core.notation import prints_us
from tunnel.core.prose import restated
from tunnel.core.units import FRACTION, LENGTH, NUMBER, Dimension, show
from tunnel.fans.settings.criteria import USUAL_MARGIN
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.parts.base.materials import ASSUMED_WALL
from tunnel.parts.base.passage import Term
from tunnel.physics.correlation import Correlation, Range
from tunnel.physics.formula import AnyFormula, Decibels, Formula
from tunnel.physics.friction.factor import LAMINAR_LIMIT, TURBULENT_LIMIT
from tunnel.physics.glossary import GLOSSARY
from tunnel.report.blocks import Block, Cell, Column, Equation, Heading, Table, Text, listed, note
from tunnel.report.content.common.losses import pressure_unit
from tunnel.studies.compare import MethodTotal

# At their defaults these say only that a feature is not used.
_NOT_SETTINGS = {
    "working_section",
    "keep_casing",
    "arrangement",
    "elevation",
    "back_pressure",
    "rise",
    "hub_ratio",
    "struts",
    "name",
    "turn",
    "count",
    "circuit",
}


def correlations(result: Result) -> Iterator[Block]:
    uses: dict[Correlation, list[Term]] = {}
    for part in result.built:
        for term in part.terms:
            uses.setdefault(term.correlation, []).append(term)
    yield from _friction(result)
    unit = pressure_unit(result.circuit)
    for correlation, terms in uses.items():
        yield from formulas([correlation])
        inputs = [name for name in correlation.inputs if name not in ("k", "dynamic_pressure")]
        columns = [Column("Part"), *map(_column, inputs), _column("k")]
        columns += [
            Column("dynamic pressure", unit, symbol="q"),
            Column("loss", unit, symbol="K q"),
        ]
        rows = []
        for term in terms:
            values = [*map(term.passage.value, inputs), term.loss.total]
            values += [term.station.dynamic_pressure, term.pressure_loss]
            rows.append((term.passage.place.name, [float(value) for value in values]))
        yield Table(columns, _shared_rows(rows))


def formulas(records: Iterable[Correlation | AnyFormula]) -> Iterator[Block]:
    """Yield each record's equations, with its source, its range and its band."""
    for one in records:
        yield Heading(one.title, 2)
        yield from map(Equation, one.equations)
        if isinstance(one, Formula) and one.words:
            yield Text(restated(one.words))
        yield note(
            f"Source: {restated(one.source)}. Range: {describe_ranges(one.ranges)}. "
            f"Uncertainty: {describe_band(one)}."
        )


def _friction(result: Result) -> Iterator[Block]:
    rows: list[tuple[str, list[Cell]]] = []
    for stage in result.stages:
        for term in (term for term in stage.terms if term.correlation.uses_friction):
            place = term.passage.place
            ends = {place.name: term.passage.inlet}
            if "mean_friction_factor" in term.correlation.inputs:
                ends = {
                    f"{place.name} in": term.passage.inlet,
                    f"{place.name} out": term.passage.outlet,
                }
            for name, station in ends.items():
                diameter = station.section.hydraulic_diameter
                factor = float(station.friction_factor(place.roughness))
                rows.append(
                    (name, [diameter, station.reynolds, place.roughness / diameter, factor])
                )
    if not rows:
        return
    law = result.circuit.law
    yield Heading(f"Friction factor: {law.title}", 2)
    yield Equation(law.equation)
    yield note(
        f"Source: {law.source}. Range: {describe_ranges(law.ranges)}. Up to a Reynolds number of "
        f"{LAMINAR_LIMIT:g}, f is 64/Re, or a rectangle's own factor; from there to "
        f"{TURBULENT_LIMIT:g} the two laws are blended."
    )
    columns = [Column("Part"), Column("hydraulic diameter", LENGTH, symbol="D_h")]
    columns += map(_column, ("reynolds", "relative_roughness", "friction_factor"))
    yield Table(columns, _shared_rows(rows))


def describe_ranges(ranges: Sequence[Range]) -> str:
    return "; ".join(map(describe_range, ranges)) or "none is stated"


def describe_range(limits: Range) -> str:
    text = f"{GLOSSARY[limits.variable].meaning} {limits.span}"
    remarks = _true({"our estimate": limits.estimate, "refused outside": limits.refuse})
    return f"{text} ({', '.join(remarks)})" if remarks else text


def _column(variable: str) -> Column:
    symbol, meaning, dimension = GLOSSARY[variable]
    return Column(meaning, dimension, symbol=symbol)


def describe_band(record: Correlation | AnyFormula) -> str:
    band = record.band
    if isinstance(band, Decibels):
        return f"±{band.spread:g} dB. {band.basis}" if band.spread else band.basis
    return f"{band.low:.3g} to {band.high:.3g} times. {band.basis}"


def defaults(design: Design, *, with_fan: bool) -> Table:
    """Return every setting that is at its default or is inferred."""
    circuit, fluid = design.circuit, design.circuit.fluid
    inferred = {
        "Circuit": {
            "smooth walls": circuit.roughness is None and circuit.material is None,
            "compressible flow": circuit.compressible is None and fluid.is_air,
        },
        "Fan selection": {
            f"margin {show(USUAL_MARGIN, FRACTION)}": design.selection.confidence is None
            and design.selection.margin == USUAL_MARGIN
        },
        "Fluid": {"sea-level pressure": fluid.pressure is None and fluid.altitude is None},
        "Heat": {
            "the room is at the fluid's temperature": circuit.heat.room_temperature is None,
            f"walls of {ASSUMED_WALL} where no material is named": circuit.material is None,
            "each material's usual thickness": circuit.usual_thickness is None,
        },
    }
    tables: dict[str, object] = {"Circuit": circuit, "Fluid": fluid}
    if circuit.kind != "line":
        tables["Heat"] = circuit.heat
    if with_fan:
        tables["Fan selection"] = design.selection
    if with_fan and fluid.is_air:
        tables["Noise"] = circuit.noise
    rows: list[tuple[str, list[Cell]]] = [
        (
            name,
            [
                "; ".join(
                    [
                        *_defaults_in(item, ["fan_efficiency", "motor_efficiency"] * with_fan),
                        *_true(inferred.get(name, {})),
                    ]
                )
            ],
        )
        for name, item in tables.items()
    ]
    for place in circuit.placements:
        settings = [*_defaults_in(place.component), *place.component.assumptions(place)]
        rows.append((place.name, ["; ".join(settings)]))
    shared = _shared_rows([row for row in rows if row[1][0]])
    return Table([Column("Where"), Column("What is assumed")], shared)


def _defaults_in(item: object, superseded: Sequence[str] = ()) -> Iterator[str]:
    for name, key in keys(type(item)).items():
        value = key.given(item)
        simple = value not in (None, (), "") and not attrs.has(type(value))
        if (
            simple
            and name not in (*_NOT_SETTINGS, *superseded)
            and not key.required
            and value == key.default
        ):
            yield f"{name.replace('_', ' ')} {_written(value, key)}"


def _written(value: object, key: Key) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return show(value, key.spec.dimension) if isinstance(value, int | float) else str(value)


def _true(statements: Mapping[str, bool]) -> list[str]:
    return [statement for statement, holds in statements.items() if holds]


def _shared_rows(rows: Sequence[tuple[str, Sequence[Cell]]]) -> list[list[Cell]]:
    """Return the rows, with one for all the parts whose numbers are the same."""
    names: dict[tuple[Cell, ...], list[str]] = {}
    for name, cells in rows:
        names.setdefault(tuple(cells), []).append(name)
    return [[listed(group, 4), *cells] for cells, group in names.items()]


def principles(result: Result) -> Iterator[Block]:
    lines = [
        "The flow is steady and one-dimensional. Each part's loss is that of an ideal part in an "
        "even flow, and the losses add. The expected loss adds the effect of a thick boundary "
        "layer on each diffuser and, in a tunnel, an estimate for leaks, steps and joints.",
        "Each correlation is cited with the work from which it was taken, often a secondary one.",
    ]
    if prints_us():
        lines.append("A formula whose constants have dimensions takes its inputs in SI units.")
    if result.circuit.is_compressible:
        lines.append(
            "The local Mach number follows the isentropic area relation at the stated total "
            "temperature. Each K keeps its low-speed value, on the local dynamic pressure."
        )
    for calibration in result.circuit.calibrations:
        lines.append(
            f"The losses of {calibration.applies_to} in the tables below are multiplied by the "
            f"calibration factor {show(calibration.factor, NUMBER)} before they are summed."
        )
    yield from (Text(line, "bullet") for line in lines)


def methods(totals: Sequence[MethodTotal], unit: Dimension) -> Table:
    rows = [
        (
            one.method,
            one.pressure_loss,
            f"Outside it for {listed(one.outside, 4)}" if one.outside else "Inside it",
        )
        if one.pressure_loss is not None
        else (one.method, None, "It cannot be solved")
        for one in totals
    ]
    return Table([Column("Method"), Column("Total loss", unit), Column("Its range")], rows)
