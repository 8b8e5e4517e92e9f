"""Run one fan in a design."""
