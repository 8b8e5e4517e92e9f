"""Motors, belts and inverters."""
