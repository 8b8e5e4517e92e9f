"""The audit of a built tunnel: where its loss is, and whether its fan is sound."""
