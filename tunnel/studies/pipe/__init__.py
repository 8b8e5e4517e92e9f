"""One pipe, and its direct sizing."""
