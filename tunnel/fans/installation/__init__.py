"""Fans in a circuit: their casing, their connection losses and their clearance."""
