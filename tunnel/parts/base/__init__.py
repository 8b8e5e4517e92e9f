"""What all components are built from: sections, placement, flow and the base class."""

from tunnel.parts.base.component import Component as Component
