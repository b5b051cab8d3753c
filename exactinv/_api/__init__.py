"""The public functions. Each chooses a method for its kind of input, and holds no mathematics."""
