"""Where the steps of a matrix with parameters are degenerate."""
