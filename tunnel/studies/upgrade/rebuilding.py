"""The changes that can be made to the circuit of a tunnel that is to go faster."""

from collections.abc import Sequence
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import InputError
from tunnel.core.units import FRACTION, LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.model.turbulence_target import Target
from tunnel.parts import Loss
from tunnel.studies.advise.options import Option, circuit_options, too_large
from tunnel.studies.advise.plan import design_after, does_harm
from tunnel.studies.advise.proposal import changed
from tunnel.studies.advise.state import State, as_it_stands
from tunnel.studies.nozzle import Wishes, with_insert
from tunnel.studies.upgrade.schemes import INSERT, Prices, Step, step, step_of

_LEAST_SAVING = 0.015  # a share of the loss
_MOST_REMEDIES = 6  # that are mixed: every set of them is screened


class Rebuilt(NamedTuple):
    """A design with a changed circuit."""

    design: Design
    steps: list[Step]
    drawbacks: list[str]


class Workshop:
    """The remedies for a design at its speed, and the design with any set of them."""

    def __init__(self, design: Design, prices: Prices) -> None:
        self._design, start = design, as_it_stands(design, None, EXPECTED)
        self._done: dict[tuple[str, ...], tuple[State, list[Option]]] = {(): (start, [])}
        every = list(circuit_options(start, alone=False))
        self.too_large = too_large(start)
        self.names = [*(one.name for one in every), *self.too_large]

        def is_priced(remedy: Option) -> bool:
            return prices.of(remedy.name) is not None

        # One that harms the flow is tried only if the user has gone so far as to price it.
        least = _LEAST_SAVING * float(start.result.expected_loss)
        useful = [one for one in every if saving(one) > (0.0 if is_priced(one) else least)]
        useful.sort(key=lambda one: (not is_priced(one), -saving(one)))
        target = Target.of(design)
        sound = (one for one in useful if is_priced(one) or not does_harm(one, target))
        self.remedies = sorted(list(sound)[:_MOST_REMEDIES], key=saving, reverse=True)

    def saving_of(self, names: Sequence[str]) -> float:
        """Return the sum of what some remedies save alone, in Pa."""
        return sum(saving(one) for one in self.remedies if one.name in names)

    def rebuilt(self, names: tuple[str, ...], throat: float | None) -> Rebuilt:
        """Return the design with some remedies, and with an insert of a throat in m²."""
        if not names and throat is None:
            return Rebuilt(self._design, [], [])
        state, remedies = self._carried_out(names)
        circuit, steps = state.design.circuit, list(map(step_of, remedies))
        drawbacks = _drawbacks(remedies)
        if throat is not None:
            old, circuit = circuit.working, inserted(circuit, throat)
            new, share = circuit.working, circuit.working.inlet.area / old.inlet.area
            steps.append(step(INSERT, f"Put an insert with a throat of {new.inlet} in {old.name}."))
            drawbacks.append(
                f"The test section shrinks from {old.inlet} to {new.inlet}, "
                f"{show(share, FRACTION, 2)} of its area, and from "
                f"{show(old.length, LENGTH, 3)} to {show(new.length, LENGTH, 3)} long."
            )
        design, dropped = design_after(self._design, evolve(state.design, circuit=circuit))
        drawbacks += [f"It can no longer have {one}." for one in dropped]
        return Rebuilt(design, steps, drawbacks)

    def _carried_out(self, names: tuple[str, ...]) -> tuple[State, list[Option]]:
        if names not in self._done:
            state, done = self._carried_out(names[:-1])
            remedy = next(circuit_options(state, alone=False, named=names[-1]), None)
            if remedy is None:
                raise InputError(f"{names[-1]} no longer applies after {' and '.join(names[:-1])}")
            self._done[names] = remedy.after, [*done, remedy]
        return self._done[names]


def inserted(circuit: Circuit, throat: float) -> Circuit:
    """Return a circuit with an insert of a throat in m², at the circuit's own speed.

    The insert takes the place of the test section's walls. Whatever a given k holds beyond their
    friction is not its to remove, and stays as a loss behind it.
    """
    narrowed = with_insert(circuit.at(1.0), throat, Wishes(fineness=1))
    name = circuit.working.name
    parts, index = list(narrowed.components), circuit.names.index(name)
    if (given := circuit.working.component.k) is not None:
        walls = evolve(circuit, components=tuple(changed(circuit, {index: {}}))).solve()
        passage = walls.stages[circuit.working_index].passage
        if (rest := round(float(given - walls.bare_k(passage)), 4)) > 0:
            parts.insert(index + 1, Loss(name=f"{name}, as measured", k=rest))
    return evolve(narrowed, components=tuple(parts)).at(circuit.set_speed)


def saving(remedy: Option) -> float:
    """Return the expected loss that a remedy saves, in Pa."""
    return float(remedy.before.result.expected_loss - remedy.after.result.expected_loss)


def _drawbacks(remedies: Sequence[Option]) -> list[str]:
    longer = sum(one.added_length for one in remedies)
    return [f"The tunnel grows {show(longer, LENGTH, 2)} longer."] * (longer > 0)
