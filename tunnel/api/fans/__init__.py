"""Choose a fan."""
