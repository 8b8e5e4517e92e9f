"""A budget of noise: its sources, its paths, what is heard, and what would quieten it."""
