"""The solver's speed, on the teaching tunnel."""

import itertools
import math
from functools import partial

import numpy as np
from attrs import evolve
from fluids import friction_factor

import tunnel
from tests.benchmarks.timing import best_of, best_of_each
from tunnel.circuit.flow.turbulence import estimated
from tunnel.physics.flow.contraction import ends_of, flow_through, shortest_lengths
from tunnel.physics.losses.diffusers import CIRCULAR, PLANE, SQUARE
from tunnel.studies.uncertainty import Spread, uncertainty

DESIGN = tunnel.load("teaching-tunnel")
DENSITY = DESIGN.circuit.fluid.properties.density
VISCOSITY = DESIGN.circuit.fluid.properties.kinematic_viscosity
MILLION = 1_000_000
LOOPED = 50_000  # the loop's time is scaled up from this many


def designs(count):
    random = np.random.default_rng(0)
    return {
        "speed": random.uniform(10, 80, count),
        "First diffuser.outlet.width": random.uniform(0.75, 0.95, count),
        "First diffuser.length": random.uniform(2.5, 4.5, count),
        "Corner 1.chord": random.uniform(0.1, 0.3, count),
        "Screen 1.pitch": random.uniform(2.3e-3, 3.3e-3, count),
    }


def expansion(pieces, degrees):
    value = 0.0
    for term in reversed([terms for start, terms in pieces if start <= degrees][-1]):
        value = value * degrees + term
    return value


def cells(reynolds):
    on_roughness = max(reynolds, 4000) * 0.95 * 0.04 / 12.7
    turbulent = 0.375 * (0.04 / 12.7) ** 0.4 * min(on_roughness, 275) ** -0.1 * (0.1 / 0.0127 + 3)
    if reynolds >= 4000:
        return turbulent
    x = 0.1 / 0.0127 / min(reynolds, 2000)
    laminar = 13.76 * x**0.5 + (1.25 + 64 * x - 13.76 * x**0.5) / (1 + 0.00021 / x**2)
    return turbulent * (laminar / turbulent) ** min(math.log2(4000 / reynolds), 1)


def looped_loss(speed, width, diffuser_length, chord, pitch):
    """The teaching tunnel by the same correlations, one design at a time."""
    flow = speed * 0.36

    def station(area, diameter):
        velocity = flow / area
        factor = friction_factor(velocity * diameter / VISCOSITY, 0.0)
        return area, diameter, velocity, DENSITY / 2 * velocity**2, factor

    def duct(at, length):
        return at[4] * length / at[1] * at[3]

    def diffuser(at, area, length, other, share):
        ratio = at[0] / area
        half = math.atan((math.sqrt(area) - math.sqrt(at[0])) / (math.sqrt(math.pi) * length))
        square = expansion(SQUARE, 2 * math.degrees(half))
        factor = square + share * (expansion(other, 2 * math.degrees(half)) - square)
        friction = at[4] * (1 - ratio**2) / (8 * math.sin(half))
        return (friction + min(factor, 1) * (1 - ratio) ** 2) * at[3]

    def corner(at, chord):
        return (0.1 + 4.55 / math.log10(at[2] * chord / VISCOSITY) ** 2.58) * at[3]

    def screen(at, wire, pitch):
        porosity = (1 - wire / pitch) ** 2
        factor = 0.785 * (1 + at[2] * wire / VISCOSITY / 241) ** -4 + 1.01
        return (1.3 * factor * (1 - porosity) + ((1 - porosity) / porosity) ** 2) * at[3]

    test, fast = station(0.36, 0.6), station(0.9 * width, 1.8 * width / (0.9 + width))
    fan, slow = station(math.pi / 4 * 1.12**2, 1.12), station(2.25, 1.5)
    planarity = 1 - min(width - 0.6, 0.3) / max(width - 0.6, 0.3)
    return (
        duct(test, 1.5)
        + diffuser(test, fast[0], diffuser_length, PLANE, planarity)
        + corner(fast, chord)
        + duct(fast, 1.9)
        + corner(fast, 0.2)
        + diffuser(fast, fan[0], 1.0, CIRCULAR, 0.5)
        + diffuser(fan, 2.25, 5.4, CIRCULAR, 0.5)
        + corner(slow, 0.3)
        + duct(slow, 1.3)
        + corner(slow, 0.3)
        + (cells(slow[2] / 0.95 * 0.0127 / VISCOSITY) / 0.95**2 + (1 / 0.95 - 1) ** 2) * slow[3]
        + screen(slow, 0.56e-3, pitch)
        + duct(slow, 0.4)
        + screen(slow, 0.35e-3, 1.59e-3)
        + duct(slow, 0.4)
        + 0.32 * (slow[4] + test[4]) / 2 * 1.6 / 0.6 * test[3]
    )


def million():
    values = designs(MILLION)
    rows = list(zip(*(column[:LOOPED].tolist() for column in values.values()), strict=True))
    losses = DESIGN.changed(values).solve().pressure_loss
    np.testing.assert_allclose(losses[:1000], [looped_loss(*row) for row in rows[:1000]], rtol=1e-9)

    loop, plain, dense = best_of_each(
        5,
        lambda: [looped_loss(*row) for row in rows],
        lambda: DESIGN.changed(values).solve(),
        lambda: DESIGN.changed(values | {"compressible": True}).solve(),
    )
    loop *= MILLION / LOOPED
    yield "A million designs, times faster than a loop", loop / plain, ">=", 100, plain
    yield "Compressible, times slower", dense / plain, "<=", 3, dense


def flow():
    """The turbulence of many designs, and the contraction's table against its solution."""
    many = DESIGN.changed(designs(MILLION // 10))
    losses, with_turbulence = best_of_each(5, many.solve, lambda: estimated(many.solve()))
    yield (
        "Designs with their turbulence, times without",
        with_turbulence / losses,
        "<=",
        5,
        with_turbulence,
    )

    table, solution = best_of_each(
        30,
        lambda: shortest_lengths("fifth_order", 6.25, 0.5, is_round=True),
        lambda: ends_of(flow_through("fifth_order", 6.25, 0.95, is_round=True)),
    )
    yield "A contraction's table, times faster than its solve", solution / table, ">=", 100, table


def tespy_loop():
    """A closed loop of air: a fan, 15 pipes and a cooler."""
    from tespy.components import Compressor, CycleCloser, Pipe, SimpleHeatExchanger
    from tespy.connections import Connection
    from tespy.networks import Network

    pipes = [Pipe(f"pipe {index}", Q=0, L=1.5, D=0.8, ks=1e-5) for index in range(15)]
    closer = CycleCloser("closer")
    parts = [closer, *pipes, Compressor("fan", eta_s=0.8), SimpleHeatExchanger("cooler", pr=1)]
    pairs = itertools.pairwise([*parts, closer])
    connections = [Connection(one, "out1", other, "in1") for one, other in pairs]
    connections[0].set_attr(fluid={"air": 1}, m=17.3, p=101325, T=293.15)
    network = Network(iterinfo=False)
    network.add_conns(*connections)
    network.solve("design")
    assert network.converged
    return network


def one_solve():
    network = tespy_loop()
    flows = itertools.cycle((15.0, 17.3))

    def solve_again():
        network.conns["object"].iloc[0].set_attr(m=next(flows))
        network.solve("design")

    ours = best_of(200, lambda: DESIGN.solve(35.0))
    yield "One solve, times faster than TESPy", best_of(10, solve_again) / ours, ">=", 100, ours


def scaling():
    spreads = [Spread("screen.wire", 0.05, True), Spread("First diffuser.length", 0.02, True)]
    few, many = best_of_each(
        10, *(partial(uncertainty, DESIGN, spreads, count) for count in (20_000, 200_000))
    )
    yield "Ten times the samples, times as long", many / few, "<=", 12, many

    parts = DESIGN.circuit.components
    short, long = (evolve(DESIGN.circuit, components=parts * n, kind="line") for n in (1, 10))
    few, many = best_of_each(50, partial(short.solve, 35.0), partial(long.solve, 35.0))
    yield "Ten times the components, times as long", many / few, "<=", 12, many
