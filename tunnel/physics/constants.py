"""Physical constants and reference conditions, in SI."""

KILOWATT = 1000.0
GRAVITY = 9.80665
ROOM_TEMPERATURE = 293.15
SEA_LEVEL_PRESSURE = 101325.0
STANDARD_AIR_DENSITY = 1.2  # at which fans are rated
WATER_DENSITY = 1000.0  # at which pumps are rated and manometers are read
DENSEST_GAS = 200.0  # anything denser is taken as a liquid
LOW_SPEED_MACH = 0.5  # where Mokrani's class of low-speed tunnels ends
