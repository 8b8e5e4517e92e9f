"""The Darcy friction factor, and the laws that give it."""
