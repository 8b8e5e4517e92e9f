"""The first page and the method appendix of the design report."""
