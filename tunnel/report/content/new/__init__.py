"""What is said of a first design: its comments, its choices and its limits."""
