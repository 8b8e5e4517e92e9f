"""What it takes for a tunnel that exists to reach a higher speed.

`today` finds its top speed, with a `stand_in` for a fan that has no curve. `screening` picks the
`schemes` that are worth trying, by the fan laws. `building` carries each out, by `rebuilding` the
circuit, choosing a `new_fan` and `driving` it. `settling` holds it within the `limits` of its
checks, and `options` ranks each `outcome`.
"""
