"""Vendors' fan curves."""
