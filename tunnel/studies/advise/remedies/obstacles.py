"""Remedies for what stands in the stream: screens, honeycombs, struts and splitters."""

import math
from collections.abc import Iterator

from tunnel.core.units import SMALL_LENGTH, show
from tunnel.parts import Fan, Honeycomb, Screen, Silencer
from tunnel.studies.advise.proposal import Proposal, Subject, changed

OPEN_POROSITY = 0.7
_SHORT_HONEYCOMB = 6.0  # cells


def open_screens(subject: Subject) -> Iterator[Proposal]:
    for index, place, screen in subject.each(Screen):
        if screen.porosity is None or screen.porosity >= OPEN_POROSITY - 0.01:
            continue
        what = (
            f"Open {place.name} from porosity {show(screen.porosity, digits=2)} to {OPEN_POROSITY}"
        )
        if screen.wire is not None:
            pitch = screen.wire / (1 - math.sqrt(OPEN_POROSITY))
            what += f", a pitch of {show(pitch, SMALL_LENGTH, 3)}"
        opened = {"porosity": OPEN_POROSITY, "pitch": None, "mesh": None}
        yield Proposal(f"open {place.name}", what, changed(subject.circuit, {index: opened}))


def honeycombs(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for index, place, comb in subject.each(Honeycomb):
        if comb.length > 1.05 * _SHORT_HONEYCOMB * comb.cell:
            cell = comb.length / _SHORT_HONEYCOMB
            sizes = [show(one, SMALL_LENGTH, 3) for one in (comb.cell, cell)]
            what = f"Widen the cells of {place.name} from {sizes[0]} to {sizes[1]}"
            parts = changed(circuit, {index: {"cell": cell}})
            yield Proposal(f"cells of {place.name}", what, parts, "Larger eddies pass.")
        if index > 1 and circuit.components[index - 1].contracts:
            parts = changed(circuit, {index: {}})
            parts[index - 1 : index + 1] = parts[index], parts[index - 1]
            wider = circuit.listed[index - 1].inlet
            what = f"Move {place.name} ahead of {parts[index].name}, where it is {wider}"
            yield Proposal(f"move {place.name}", what, parts, "The flow gains too.")


def fairings(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for index, place, fan in subject.each(Fan):
        if fan.strut_shape == "round":
            what = f"Streamline the {fan.struts:g} round struts of {place.name}"
            parts = changed(circuit, {index: {"strut_shape": "streamlined"}})
            yield Proposal(f"struts of {place.name}", what, parts)
    for index, place, silencer in subject.each(Silencer):
        if silencer.nose == "square" and silencer.pressure_loss is None:
            thickness = show(silencer.thickness, SMALL_LENGTH, 3)
            what = f"Round the noses of the {thickness} splitters in {place.name}"
            yield Proposal(
                f"noses of {place.name}", what, changed(circuit, {index: {"nose": "round"}})
            )
