"""Everything that is read or written: designs, fan curves, readings and exports."""
