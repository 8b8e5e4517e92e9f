"""Readings on a built tunnel, and the calibration that they give."""
