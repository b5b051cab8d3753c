"""Matrices whose entries off the diagonal are integers, or come from a finite set."""
