"""Write a fan's curve in a form that the curve reader takes back whole."""

from pathlib import Path

from tunnel.core.fields import OCTAVES
from tunnel.core.units import AREA, DENSITY, FLOW, POWER, PRESSURE, SMALL_LENGTH, label, unit_of
from tunnel.fans.curves.curve import FanCurve
from tunnel.files.tables.writer import Value, write_table
from tunnel.physics.constants import GRAVITY


def write_curve(curve: FanCurve, path: Path) -> None:
    build = curve.build
    facts: dict[str, Value] = {
        "model": curve.name,
        "speed (rpm)": curve.rpm,
        "diameter (m)": curve.diameter,
        "density (kg/m3)": curve.density,
        "inlet area (m2)": curve.inlet_area,
        "outlet area (m2)": curve.outlet_area,
        "blade angle (rad)": curve.blade_angle,
        "max speed (rpm)": curve.max_rpm,
        "motor (W)": curve.motor_power,
        "motor efficiency": curve.motor_efficiency,
        "motor poles": curve.motor_poles,
        "wheel": None if build.guessed else build.wheel,
        "hub ratio": build.hub_ratio,
        "stator": None if build.stator is None else str(build.stator).lower(),
        "blades": build.blades,
        "incompressible": "true" if curve.rated_pressure is None else None,
        "rated on": build.rated_on,
        "frequency (Hz)": curve.frequency,
        "blade form": build.blade_form and build.blade_form.replace("_", " "),
        "category": curve.category,
    }
    rows: list[list[Value]] = [[name, value] for name, value in facts.items() if value is not None]
    columns = {"flow (m3/s)": curve.flow, "total pressure (Pa)": curve.pressure}
    if curve.is_pump:
        columns = {"flow (m3/s)": curve.flow, "head (m)": curve.pressure / curve.density / GRAVITY}
    for header, column in (
        ("NPSH (m)", curve.npsh),
        ("shaft power (W)", curve.power),
        ("electrical input (W)", curve.input_power),
        ("sound power (dBA)", curve.sound_power),
    ):
        if column is not None:
            columns[header] = column
    if curve.sound_shape is not None and curve.sound_power is not None:
        for band, offset in zip(OCTAVES, curve.sound_shape, strict=True):
            columns[f"Lw {band} Hz (dB)"] = curve.sound_power + offset
    points = zip(*(column.tolist() for column in columns.values()), strict=True)
    write_table(path, [*rows, [], list(columns), *points])


def write_blank(path: Path) -> None:
    """Write a table for a vendor to fill in, in the units that are being printed."""
    size, power = unit_of(SMALL_LENGTH).symbol, unit_of(POWER).symbol
    facts = [
        *("Model", "Wheel (axial, mixed flow or centrifugal)", "Speed (rpm)", "Max speed (rpm)"),
        label("Density", DENSITY),
        *(f"{name} diameter ({size})" for name in ("Wheel", "Hub", "Inlet")),
        label("Outlet area", AREA),
        *("Blades", "Stator (yes or no)", f"Motor ({power})", "Motor poles"),
        *("Frequency (Hz)", "Blade form", "Measurement category (A to D)"),
        *("Motor efficiency (%)", "Price", "Currency", "Delivery (weeks)"),
    ]
    header = [label("Flow", FLOW), label("Total pressure", PRESSURE), f"Shaft power ({power})"]
    header += [f"Electrical input ({power})", "Sound power (dBA)"]
    asked = "Please fill in column B, and the curve below, from stall to free delivery."
    write_table(path, [[asked], *([name] for name in facts), [], header])
