"""The canonical triangulation, proved in ball arithmetic, and its involutions."""
