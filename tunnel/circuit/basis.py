"""The three losses on which a figure can rest."""

METHOD = "method"  # the published arithmetic of ideal parts
EXPECTED = "expected"  # the median once built, or as measured
RATED = "rated"  # the method's sum with the margin, on which equipment is sized
