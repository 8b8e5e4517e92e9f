"""The calculation of each study, under the name of its command."""
