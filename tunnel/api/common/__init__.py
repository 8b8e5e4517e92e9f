"""What the studies share: arguments, curves, tables and the parts of their results."""
