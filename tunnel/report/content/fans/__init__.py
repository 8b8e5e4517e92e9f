"""The tables and text of a fan selection."""
