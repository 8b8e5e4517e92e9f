"""What the screens and the contraction do for the test section's flow, and what blocks it."""

import math
from typing import NamedTuple

import numpy as np

from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real, plain
from tunnel.parts.base.passage import Passage
from tunnel.physics import flow_quality as physics


class FlowQuality(NamedTuple):
    """Turbulence factors are on the intensity that enters the screens."""

    screens: int
    contraction_ratio: Real
    axial_turbulence: Real
    lateral_turbulence: Real
    displacement_thickness: Real | None  # at the outlet; None for an open jet
    boundary_layer_blockage: Real | None
    dynamic_pressure_rise: Real | None  # from inlet to outlet, with any taper of the walls
    model_blockage: Real | None
    model_speed_rise: Real | None  # needs the model's volume


def flow_quality(result: Solution) -> FlowQuality | None:
    circuit, stream = result.circuit, result.stream
    working = circuit.working
    if not (test := working.component).tests:
        return None

    run = circuit.settling_run
    screens = [part for part in run if part.component.damps]
    ratio: Real = math.prod(
        (part.inlet.area / part.outlet.area for part in run if part.component.contracts), start=1.0
    )
    factors = [physics.screen_factors(result.bare_k(Passage(part, stream))) for part in screens]
    least = physics.LEAST_CONTRACTION_RATIO
    narrowing = physics.contraction_factors(plain(np.maximum(ratio, least)))
    axial, lateral = (
        plain(np.where(ratio >= least, last, 1.0) * math.prod(pair[index] for pair in factors))
        for index, last in enumerate(narrowing)
    )

    thickness = blockage = rise = model_blockage = speed_rise = None
    if not test.open_jet:
        reynolds = stream.working.unit_reynolds * working.length
        thickness = plain(physics.displacement_thickness(working.length, reynolds))
        blockage = thickness * working.outlet.perimeter / working.outlet.area
        narrowed = 1 - (1 - blockage) * working.outlet.area / working.inlet.area
        rise = plain(physics.blocked_pressure_rise(narrowed)) if np.all(blockage < 1) else None
    if test.model_size is not None:
        area, volume = test.model_size
        model_blockage = area / working.inlet.area
        if volume is not None and not test.open_jet:
            speed_rise = plain(physics.solid_blockage(volume, working.inlet.area))
    return FlowQuality(
        len(screens), ratio, axial, lateral, thickness, blockage, rise, model_blockage, speed_rise
    )
