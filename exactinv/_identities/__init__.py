"""Identities: the paper's, the user's own, and Cauchy sums. Imports SymPy."""
