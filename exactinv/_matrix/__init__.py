"""ExactMatrix, and the ways in which its entries can be known and shown."""
