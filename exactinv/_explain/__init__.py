"""The working of each step, in the paper's notation."""
