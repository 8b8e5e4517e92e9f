"""The properties of air, water and other liquids."""
