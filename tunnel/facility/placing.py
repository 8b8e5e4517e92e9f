"""Put a vent or a cooler into a circuit, where it costs least."""

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.circuit.recording import AnyChain
from tunnel.circuit.solution import Solution
from tunnel.core.errors import slug
from tunnel.parts import Cooler, Vent

CoolingPart = Vent | Cooler


def added_loss(circuit: Chain, part: CoolingPart) -> float:
    """Return what the part adds to the circuit's loss, in Pa, by the method."""
    cooled = Solution(with_cooling(circuit, part))
    return float(cooled.pressure_loss - Solution(circuit).pressure_loss)


def with_cooling(circuit: AnyChain, part: CoolingPart) -> AnyChain:
    """Return the circuit with the part in place of its first of that kind, or else added."""
    parts = list(circuit.components)
    if (index := drawn_index(circuit, type(part))) is None:
        parts.insert(slowest(circuit) + 1, evolve(part, name=name_in(circuit, part)))
    else:
        parts[index] = evolve(part, name=parts[index].name, inlet=parts[index].inlet)
    return evolve(circuit, components=tuple(parts))


def name_in(circuit: Chain, part: CoolingPart) -> str:
    """Return the name that the part has, or will have, in the circuit."""
    if (index := drawn_index(circuit, type(part))) is not None:
        return circuit.names[index]
    name = part.kind.capitalize()
    return f"Added {part.kind}" if slug(name) in map(slug, circuit.names) else name


def goes_after(circuit: Chain, part: CoolingPart) -> str | None:
    """Return the name of the component that the part follows, or None if one is drawn already."""
    return circuit.names[slowest(circuit)] if drawn_index(circuit, type(part)) is None else None


def slowest(circuit: Chain) -> int:
    """Return the index of the component after which the flow is slowest, and a part may go.

    Nothing goes against the fan, whose transitions must stay free to meet it, or between a
    diffuser and the screen that keeps its flow attached.
    """
    parts = circuit.components

    def is_free(index: int) -> bool:
        part, following = parts[index], parts[(index + 1) % len(parts)]
        holds_flow = part.diffuses and following.damps
        return not (part.drives or following.drives or part.discharges or holds_flow)

    return max(
        range(len(parts)),
        key=lambda index: (is_free(index), float(circuit.listed[index].outlet.area)),
    )


def drawn_index(circuit: Chain, kind: type[CoolingPart]) -> int | None:
    """Return the index of the circuit's first vent or first cooler, or None if it has none."""
    return next((index for index, _, _ in circuit.each(kind)), None)
