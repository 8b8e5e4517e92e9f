"""Remedies for a design: what each gains, and a plan of them."""
