"""Invented circuits and fans whose losses are all given, so that each answer is a quadratic."""

import math
import tempfile
from pathlib import Path

import tunnel as t
from tests.helpers import AIR, ROOT
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.settings.arrangement import Bank

CASES = ROOT / "tests" / "data" / "fans"


def circle(area):
    return t.Circle(math.sqrt(4 * area / math.pi))


def design(*parts, kind="open", flow=4.0, fluid=AIR, compressible=False, **keys):
    circuit = t.Circuit(parts, kind, flow=flow, fluid=fluid, compressible=compressible, **keys)
    return t.Design(circuit=circuit).changed({"selection.margin": 0.0})


def ducted(area=0.5, k=5.0, **fan):
    """A line that loses 0.6 k (Q / area)², with a fan in the middle: 12 Q² by default."""
    ahead = t.Loss(name="Ahead", inlet=circle(area), k=k)
    return design(ahead, t.Fan(length=1.0, **fan), t.Loss(name="Behind", k=0.0), kind="line")


def table(shutoff=600.0, slope=60.0, kind="total", power="shaft power", watts=(2000, 0), **facts):
    """A straight curve, p = shutoff - slope Q, whose power is watts[0] + watts[1] Q."""
    lines = [
        f"{name.replace('_', ' ')},{value}"
        for name, value in ({"speed": "1450 rpm"} | facts).items()
    ]
    lines += ["", f"flow (m3/s),{kind} pressure (Pa)" + (f",{power} (W)" if power else "")]
    for step in range(11):
        flow = step / 10 * shutoff / slope
        draw = f",{watts[0] + watts[1] * flow}" if power else ""
        lines.append(f"{flow},{shutoff - slope * flow}{draw}")
    return "\n".join(lines) + "\n"


def read(text, **facts):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fan.csv")
        path.write_text(text, encoding="utf-8")
        return t.read_curve(path, **facts)


def curve(*numbers, **facts):
    return read(table(*numbers, **facts))


def fan(*numbers, **facts):
    return curve(*numbers, **facts).curve(None)


def alone(curve):
    return FanGroup((SectionFans(curve, Bank()),))


def demand(flow, pressure, density=1.2, sections=1):
    return Demand(0.0, pressure, (Inflow(flow, density),) * sections)


def flow_for(resistance, shutoff=600.0, slope=60.0):
    """Where resistance × Q² meets the straight curve."""
    return (math.sqrt(slope**2 + 4 * resistance * shutoff) - slope) / (2 * resistance)


def rows(point):
    return {row.name: row.pressure_loss for row in point.junction}


def rules(found, rule):
    return {one.component: one for one in found.findings if one.rule == rule}


def quoted(plan, *curves, **selection):
    return t.select_fans(plan, curves=curves, families=[], **selection)
