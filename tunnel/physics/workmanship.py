"""What steps, gaps and other flaws add to the loss of ideal parts."""

from tunnel.physics.correlation import Band

# Of the 18 and 38 % that were measured, thick inlet layers explain about 10, which leaves 7 and
# 25. The median is their geometric mean, and the band is a little wider than the two.
WORKMANSHIP = Band(
    1.04,
    1.32,
    "An estimate on thin evidence: two built water tunnels lose 18 to 38 % more than the sum",
    median=1.14,
)
