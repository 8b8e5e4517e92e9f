"""The real bores of pipes that are sold by a nominal size in inches, from the fluids library."""

from tunnel.core.errors import pick, refuse

# These are defined in inches. The library's own tables for steel are rounded to 0.1 mm outside,
# and those for plastic, which have the same sizes up to 12 inches, are not.
_UNROUNDED = {"40": "40D1785", "80": "80D1785"}
_LARGEST_ALIKE = 12


def bores(schedule: str) -> dict[float, float]:
    """Return the bores in m by nominal size in inches, smallest first."""
    from fluids.piping import schedule_lookup

    def table(name: str) -> dict[float, float]:
        sizes, millimetres, _, _ = schedule_lookup[name]
        return {size: bore / 1000 for size, bore in zip(sizes, millimetres, strict=True)}

    schedule = pick("schedule", schedule, schedule_lookup)
    exact = table(_UNROUNDED.get(schedule, schedule))
    return table(schedule) | {size: exact[size] for size in exact if size <= _LARGEST_ALIKE}


def bore(nominal_size: float, schedule: str) -> float:
    known = bores(schedule)
    sizes = ", ".join(f"{size:g}" for size in known)
    refuse(nominal_size not in known, f"schedule {schedule} has the sizes {sizes} only")
    return known[nominal_size]
