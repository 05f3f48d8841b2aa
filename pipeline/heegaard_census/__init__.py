"""Heegaard genus of a whole census, on Dask."""
