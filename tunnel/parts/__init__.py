"""Cross-sections and components. Importing one makes its `kind` known to the design reader."""

from tunnel.parts.base.component import KINDS, Component
from tunnel.parts.channels import BaffledDuct, RibbedDuct
from tunnel.parts.conditioners import Cooler, Honeycomb, Silencer
from tunnel.parts.corners import Corner
from tunnel.parts.ducts import Duct, Loss, Model, TestSection
from tunnel.parts.fan import Fan
from tunnel.parts.fittings import (
    Bend,
    Fitting,
    SharpBend,
    SuddenContraction,
    SuddenExpansion,
    Valve,
)
from tunnel.parts.nozzle import Grid, Nozzle
from tunnel.parts.openings import Exit, Inlet, Vent
from tunnel.parts.power_law import FittedLoss, Law, Power
from tunnel.parts.screens import DiffuserScreen, PerforatedPlate, Screen
from tunnel.parts.transitions import Contraction, Diffuser, Transition

__all__ = [
    "KINDS",
    "BaffledDuct",
    "Bend",
    "Component",
    "Contraction",
    "Cooler",
    "Corner",
    "Diffuser",
    "DiffuserScreen",
    "Duct",
    "Exit",
    "Fan",
    "FittedLoss",
    "Fitting",
    "Grid",
    "Honeycomb",
    "Inlet",
    "Law",
    "Loss",
    "Model",
    "Nozzle",
    "PerforatedPlate",
    "Power",
    "RibbedDuct",
    "Screen",
    "SharpBend",
    "Silencer",
    "SuddenContraction",
    "SuddenExpansion",
    "TestSection",
    "Transition",
    "Valve",
    "Vent",
]
