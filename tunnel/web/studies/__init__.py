"""The long work that the page asks for."""
