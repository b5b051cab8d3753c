"""Ways to guess a column whose entries are functions of the parameters."""
