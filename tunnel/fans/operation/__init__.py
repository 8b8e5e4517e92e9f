"""Where installed fans run, and their chance of reaching the speed."""
