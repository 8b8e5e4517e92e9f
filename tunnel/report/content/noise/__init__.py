"""The words and tables of a noise budget."""
