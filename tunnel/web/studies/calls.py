"""Call the function of a step, with what its form and its tables hold."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from attrs import evolve

import tunnel
from tunnel.api.common.steps import Step
from tunnel.api.registry import STEPS
from tunnel.core.errors import InputError, pick, refuse, slug
from tunnel.core.readout import Readout
from tunnel.fans.performance.quotation import Quotation
from tunnel.files.designs.parts_table import imported
from tunnel.files.designs.reader import load, shipped_designs
from tunnel.model.design import Design
from tunnel.report.blocks import joined
from tunnel.studies.sweep import CIRCUIT_OUTPUTS
from tunnel.web.forms.steps import USUAL_OUTPUT
from tunnel.web.tables import reading_of
from tunnel.web.work import Work

_USUAL_POINTS, _MOST_POINTS = 26, 400


class Lacking(InputError):
    """The error that a step has not yet been given all that it needs."""


class Imported(NamedTuple):
    design: Design
    notes: list[str]
    readouts: list[Readout]


def result_of(step: Step, work: Work) -> Any:
    arguments, table = work.arguments(step), step.table
    lacking = [f"“{one.label}”" for one in step.entries if one.needed and one.name not in arguments]
    if lacking:
        raise Lacking(f"Give {joined(lacking)} to begin.")
    if table is not None and table.needed and not work.tables(table):
        raise Lacking(f"Drop, paste or type {table.noun} to begin.")
    return _TAILORED.get(step.name, _call)(step, work, arguments)


def _call(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    function = getattr(tunnel, step.function or step.name)
    wanted, tables = inspect.signature(function).parameters, work.tables(step.table)
    if "design" in wanted:
        arguments["design"] = work.design
    if "table" in wanted:
        arguments |= {"table": work.file_of(tables[0]), **reading_of(tables[0])._asdict()}
    return function(**arguments)


def bids_in(work: Work) -> list[Quotation]:
    """Read each bid, with what the page states of it."""
    found: list[Quotation] = []
    for facts in work.tables(STEPS["bids"].table):
        stated = {key: value for key, value in facts.items() if key != "file"}
        curves = tunnel.read_curves(work.file_of(facts), **stated)
        if twins := {one.name for one in curves} & {one.name for one in found}:
            raise InputError(
                f"{facts['file']}: another bid is also named {joined(sorted(twins))}. "
                "Edit one to give it another model, or take it out."
            )
        found += curves
    return found


def _specification(_: Step, work: Work, __: dict[str, Any]) -> Any:
    """Rank the fans without the bids, and so without any price that the design puts on one."""
    design = work.design
    if design.cost is not None and any(one.fan for one in design.cost.prices):
        bids = {slug(one.name) for one in bids_in(work)}
        prices = tuple(one for one in design.cost.prices if slug(one.fan or "") not in bids)
        design = evolve(design, cost=evolve(design.cost, prices=prices))
    return tunnel.select_fans(design, detail=True)


def _bids(step: Step, work: Work, _: dict[str, Any]) -> Any:
    return _call(step, work, {"curves": bids_in(work), "detail": True})


def _operate(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    if not work.design.names_a_fan:
        raise Lacking(
            "This design names no fan. Give its curve if you have one, or adopt a fan under "
            "“Specification” or “Bids”. An audit and an upgrade can do without a curve."
        )
    return _call(step, work, arguments)


def _nozzle(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    has_one = any(part.kind == "nozzle" for part in work.design.circuit.components)
    if not has_one and "target" not in arguments:
        raise Lacking("Give “Speed wanted” to begin.")
    return _call(step, work, arguments)


def _upgrade(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    return _call(step, work, arguments | {"bids": bids_in(work)})


def _audit(_: Step, work: Work, arguments: dict[str, Any]) -> Any:
    tables = work.tables(STEPS["audit"].table)
    readings = [reading_of(facts)._asdict() for facts in tables]
    refuse(
        any(one != readings[0] for one in readings),
        "Several tables of readings are read in one way. Correct their headers with Edit instead.",
    )
    files = list(map(work.file_of, tables))
    return tunnel.audit(work.design, files, **arguments, **next(iter(readings), {}))


def _traverse(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    duct = {key: arguments[key] for key in ("width", "height", "diameter") if key in arguments}
    if not duct:
        raise Lacking("Give the duct's width and height, or its diameter, to begin.")
    if work.tables(step.table):
        return _call(step, work, arguments)
    rule = {"rule": arguments["rule"]} if "rule" in arguments else {}
    return tunnel.plan_traverse(**duct, **rule)


def _compare(_: Step, work: Work, arguments: dict[str, Any]) -> Any:
    shipped = shipped_designs()
    others = (shipped.get(name) or work.folder.path(name) for name in arguments.get("others", ()))
    return tunnel.compare(work.design, *map(load, others))


def _span(arguments: dict[str, Any]) -> str:
    return f"{arguments.pop('low', '')}..{arguments.pop('high', '')}"


def _sweep(_: Step, work: Work, arguments: dict[str, Any]) -> Any:
    output = pick("result", arguments.get("output", USUAL_OUTPUT), CIRCUIT_OUTPUTS)
    points = arguments.get("points", _USUAL_POINTS)
    refuse(not 2 <= points <= _MOST_POINTS, f"give 2 to {_MOST_POINTS} points")
    varied = {arguments["key"]: f"{_span(arguments)}:{points}"}
    return tunnel.sweep(work.design, varied, outputs=[output])


def _optimise(step: Step, work: Work, arguments: dict[str, Any]) -> Any:
    if "key" in arguments and not arguments.keys() >= {"low", "high"}:
        raise Lacking("Give “From” and “To” for the input.")
    span, key = _span(arguments), arguments.pop("key", None)
    return _call(step, work, arguments | {"free": key and {key: span}})


def _import(step: Step, work: Work, _: dict[str, Any]) -> Imported:
    facts = work.tables(step.table)[0]
    # These name the parts that are to be replaced.
    circuit = evolve(work.design.circuit, calibrations=())
    like = evolve(work.design, circuit=circuit, cases=(), tolerances=())
    design, notes, readout = imported(work.file_of(facts), reading_of(facts), like, {})
    if like != work.design:
        notes.append("The cases, tolerances and calibration of the present parts are not kept.")
    return Imported(design, notes, [readout])


# A step needs a function here only if its form's entries are not its function's arguments.
_TAILORED: dict[str, Callable[[Step, Work, dict[str, Any]], Any]] = {
    "specification": _specification,
    "bids": _bids,
    "operate": _operate,
    "nozzle": _nozzle,
    "upgrade": _upgrade,
    "audit": _audit,
    "traverse": _traverse,
    "compare": _compare,
    "sweep": _sweep,
    "optimise": _optimise,
    "import": _import,
}
