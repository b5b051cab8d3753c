"""The working of each step in the paper's notation, and the check of a matrix against data."""
