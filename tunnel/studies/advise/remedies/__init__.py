"""The standard remedies. Each proposes changed components, and says what else that costs."""

from collections.abc import Callable, Iterator

from tunnel.studies.advise.proposal import Proposal, Subject
from tunnel.studies.advise.remedies.diffusers import ducts_into_diffusers, gentler_diffusers
from tunnel.studies.advise.remedies.obstacles import fairings, honeycombs, open_screens
from tunnel.studies.advise.remedies.openings import bellmouth, collector, exit_diffuser
from tunnel.studies.advise.remedies.surfaces import renewals, walls
from tunnel.studies.advise.remedies.vanes import better_vanes, other_vanes, vanes_in_bends

REMEDIES: tuple[Callable[[Subject], Iterator[Proposal]], ...] = (
    renewals,
    better_vanes,
    other_vanes,
    vanes_in_bends,
    gentler_diffusers,
    ducts_into_diffusers,
    open_screens,
    honeycombs,
    fairings,
    walls,
    collector,
    bellmouth,
    exit_diffuser,
)
