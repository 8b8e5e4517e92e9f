"""A reduced traverse, and the positions to probe."""

from collections.abc import Iterator

from tunnel.core.units import FLOW, FRACTION, SMALL_LENGTH, SPEED, figures, label, show, shown
from tunnel.report.blocks import Block, Cell, Column, Facts, Table, note
from tunnel.studies.traverse.probe_rules import Pattern
from tunnel.studies.traverse.reduction import Traverse


def traverse(reduced: Traverse) -> Iterator[Block]:
    extremes = [show(end, SPEED, 3) for end in (reduced.velocity.min(), reduced.velocity.max())]
    with_wall_law = show(reduced.mean_with_wall_law, SPEED, 3)
    pairs = [
        ("Mean velocity", show(reduced.mean_by_cells, SPEED, 3)),
        ("Flow", show(reduced.flow, FLOW, 3)),
        *([] if reduced.rule else [("Mean with a wall law", with_wall_law)]),
        (f"{reduced.velocity.size} points", " to ".join(extremes)),
    ]
    if core := reduced.uniformity:
        pairs += [
            (
                f"Core, the middle {show(reduced.core, FRACTION)}",
                f"{core.points} points, mean {show(core.mean, SPEED, 3)}",
            ),
            ("Largest deviation in it", show(core.largest_deviation, FRACTION, 2)),
            ("Rms deviation in it", show(core.rms_deviation, FRACTION, 2)),
        ]
    yield Facts(pairs)
    if reduced.rule:
        yield note(f"Its points stand on the {reduced.rule} rule, which allows for the walls.")
        return
    yield note(
        "Walls: for the mean and the flow, each point stands for its own cell, and the outer cells "
        "reach the walls at full velocity. The wall law lets it fall from the outermost points as "
        "the one-seventh power of the distance."
    )


def positions(pattern: Pattern, width: float, height: float | None) -> Iterator[Block]:
    """Yield the positions to probe. A round duct has no `height`."""
    if height is None:
        rows: list[list[Cell]] = [[n, x * width, x] for n, x in enumerate(pattern.x, 1)]
        shares = Column("Of the diameter", FRACTION, 3)
        yield Table([Column("Point"), Column("Depth from the wall", SMALL_LENGTH), shares], rows)
        yield note("Probe these on two diameters at right angles, or on three, 60° apart.")
    else:
        heights = {x: pattern.y[pattern.x == x] * height for x in sorted(set(pattern.x.tolist()))}
        lines: list[list[Cell]] = [
            [x * width, ", ".join(figures(float(shown(y, SMALL_LENGTH))) for y in ys)]
            for x, ys in heights.items()
        ]
        upward = Column(label("y, from the floor", SMALL_LENGTH))
        yield Table([Column("x, from a wall", SMALL_LENGTH), upward], lines)
    yield note("Write each position beside its reading. The rule is recognised from them.")
