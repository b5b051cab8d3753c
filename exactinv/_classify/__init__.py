"""Degenerate cases, decided exactly: shared eigenvalues, ambiguous columns, and their census."""
