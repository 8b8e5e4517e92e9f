"""How a circuit warms, and the cooling that holds its temperature."""
