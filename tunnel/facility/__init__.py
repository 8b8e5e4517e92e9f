"""The tunnel as it will be built, with its fan and its cooling. Every study reads this one."""
