"""Small tunnels with a quoted fan, whose noise can be worked by hand."""

import math

import numpy as np

import tunnel
from tunnel import Circle, Circuit, Design, Duct, Exit, Fan, Fluid, Inlet, Loss
from tunnel.parts.datasheet import Datasheet

FLAT = (90.0,) * 8
A_WEIGHTING = np.array([-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1])
BANDS = np.array([63, 125, 250, 500, 1000, 2000, 4000, 8000])
AIR = Fluid(density=1.2, temperature=292.8)  # 343 m/s
# A concrete pipe this thick lets out nothing that counts.
HEAVY = {"material": "concrete", "wall_thickness": 0.5}


def rig(*after, levels=FLAT, before=(), **settings):
    """A fan of 1 m between an intake and an exit. It is quoted at the speed that it runs at."""
    parts = (Inlet(inlet=Circle(1.0)), Loss(k=3.0), *before, Fan(length=0.0), *after, Exit())
    circuit = Circuit(parts, "open", speed=8.0, fluid=AIR, compressible=False, **HEAVY | settings)

    def with_a_fan(rpm):
        sheet = {"family": "tube_axial", "diameter": 1.0, "rpm": rpm, "max_rpm": 2000.0}
        return Design(circuit=circuit, curve=Datasheet(**sheet, sound_levels=levels))

    running = tunnel.operate(with_a_fan(1000.0), speed=8.0)
    needed = running.facility.expected.pressure / running.pressure
    return with_a_fan(running.rpm * math.sqrt(needed))


def lined(length):
    return Duct(length=length, lining=0.05)


def octaves(record):
    return np.array(list(record.levels.values()))


def end_reflection(diameter):
    return 10 * np.log10(1 + (343 / (math.pi * BANDS * diameter)) ** 2)


def in_the_lab(name="open-tunnel", **noise):
    """A shipped tunnel in a room of 16 x 8 x 4 m, with the operator at 2 m."""
    room = {"site.length": 16.0, "site.width": 8.0, "site.height": 4.0, "noise.distance": 2.0}
    return tunnel.load(name).changed(room | {f"noise.{key}": one for key, one in noise.items()})
