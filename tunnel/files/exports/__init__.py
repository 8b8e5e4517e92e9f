"""Outlines, surfaces, flat patterns and sweeps, for other programs to read."""
