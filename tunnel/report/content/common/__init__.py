"""The tables and text that several studies show."""
