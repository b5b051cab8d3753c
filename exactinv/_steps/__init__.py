"""One step of the construction, from a known block to the next column."""
