"""The values of the parameters at which a step is ambiguous, or a second matrix fits."""
