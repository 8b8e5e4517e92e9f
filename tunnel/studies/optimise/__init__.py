"""The optimiser: what is free, what is kept, and the two searches."""
