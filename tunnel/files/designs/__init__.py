"""Design files, as TOML or as a table of parts."""
