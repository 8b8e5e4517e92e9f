"""The forms of the page, built from the records of fields and of steps."""
