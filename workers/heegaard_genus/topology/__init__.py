"""The mathematics, which knows nothing of rows, bounds or certificates."""
