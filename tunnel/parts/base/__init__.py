"""What all components are built from: sections, placement, flow and the base class."""
