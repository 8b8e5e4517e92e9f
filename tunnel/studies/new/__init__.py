"""A first design from a test section, a speed and a site, by the design rules."""
