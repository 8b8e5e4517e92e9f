"""Tables of what was measured on a built tunnel."""
