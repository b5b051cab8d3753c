"""Numbers to and from text, SymPy and other libraries."""
