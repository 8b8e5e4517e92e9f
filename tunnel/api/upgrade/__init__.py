"""Find what it takes for a tunnel to reach a higher speed."""
