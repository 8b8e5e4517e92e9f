"""What the screens and the contraction do for the test section's flow, and what blocks it."""

import math

import numpy as np
from attrs import frozen

from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real, plain
from tunnel.core.records import Record
from tunnel.parts.base.passage import Passage
from tunnel.physics import flow_quality as physics


@frozen(eq=False)
class FlowQuality(Record):
    """What the screens and the contraction do for the test section's flow."""

    screens: int
    """The number of screens in the settling chamber."""
    contraction_ratio: Real
    """The settling chamber's area over the test section's."""
    axial_turbulence: Real
    """The ideal fraction that is left of the axial intensity entering the screens."""
    lateral_turbulence: Real
    """The same fraction, of the lateral intensity."""
    displacement_thickness: Real | None
    """That of the wall's boundary layer at the outlet, in m. An open jet has none."""
    boundary_layer_blockage: Real | None
    """The fraction of the outlet's area that the boundary layers displace."""
    dynamic_pressure_rise: Real | None
    """The fractional rise from inlet to outlet, with any taper of the walls."""
    model_blockage: Real | None
    """The model's frontal area over the test section's."""
    model_speed_rise: Real | None
    """The fractional rise in speed round the model, if its volume is given."""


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
