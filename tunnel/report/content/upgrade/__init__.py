"""An upgrade in words."""
