"""Make a first design."""
