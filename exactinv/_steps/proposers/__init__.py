"""Ways to guess the columns of a step. The checker proves each guess, and imports none of them."""
