"""Pitot traverses: where to probe, and the mean of the readings."""
