"""Invented rigs and fans. On `rig.toml`, each fan runs at 3.574 m³/s and takes 1.657 kW."""

from tests.helpers import ROOT

FOLDER = ROOT / "tests" / "data" / "equipment"
RIG = FOLDER / "rig.toml"
QUOTED = ("--margin=0 %", "--no-generic", "--curve")
POINTS = "flow (m3/s),total pressure (Pa),shaft power (kW)\n" + "".join(
    f"{q / 2},{520 - 4 * q**2},{1.3 + q / 20}\n" for q in range(3, 11)
)


def sheet(*facts, points=POINTS):
    """A curve of 520 - 16 Q² Pa and 1.3 + 0.1 Q kW, under some lines of facts."""
    return "\n".join(["diameter: 630 mm", "wheel: axial", *facts, "", points])


def found(result, rule):
    """The first finding of a rule in some JSON, or None."""
    return next((one for one in result["findings"] if one["rule"] == rule), None)


def loss_of(result, kind):
    return next(one["pressure_loss"] for one in result["components"] if one["kind"] == kind)
