"""Heegaard genus of one closed orientable 3-manifold, with certificates."""
