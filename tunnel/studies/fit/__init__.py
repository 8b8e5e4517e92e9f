"""Warm-up curves and power laws, fitted to measurements."""
