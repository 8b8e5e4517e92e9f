"""Text as people type it: encodings, numbers, units and quantities."""
