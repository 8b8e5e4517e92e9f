"""The lumped heat balance: C dT/dt = P - G (T - T_room) - P_cooler."""

from tunnel.core.arrays import Real
from tunnel.physics.properties.air import PRANDTL

# Free convection and radiation from a wall to a still room, in m² K/W. An estimate.
ROOM_SIDE_RESISTANCE = 0.13


def heat_load(air_power: Real, fan_efficiency: Real, motor_efficiency: Real = 1.0) -> Real:
    """Return the heat that a fan puts into the stream, in W.

    That is its shaft power, and the loss of a motor in the stream if its efficiency is known.
    """
    return air_power / (fan_efficiency * motor_efficiency)


def exchange_conductance(exchange: Real, mass_flow: Real, specific_heat: Real) -> Real:
    return exchange * mass_flow * specific_heat


def film_coefficient(friction_factor: Real, mass_flux: Real, specific_heat: Real) -> Real:
    """Return the film coefficient from air to a wall, in W/(m² K).

    It follows from the friction, by the Colburn analogy.
    """
    stanton: Real = friction_factor / 8 * PRANDTL ** (-2 / 3)
    return stanton * mass_flux * specific_heat
