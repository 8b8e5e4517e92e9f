"""Fans, from a curve to a choice. Each package uses only those before it.

1. `settings`: what a design asks of its fan, and what its energy costs.
2. `curves`: a fan's curve, the fan laws and the generic families.
3. `drives`: motors, belts and inverters.
4. `performance`: what fans give and draw at a shaft speed.
5. `installation`: fans in a circuit, with their casing and their connection losses.
6. `operation`: where installed fans run, and their chance of reaching the speed.
7. `selection`: the search for the best fan.
"""
