"""A first design for a test section, a speed, a purpose and a place, by the design rules."""
