"""Load what is slow to load, once, in the process that each job is forked from."""

from tunnel.core.units import registry

registry()
