"""Stages that find a Heegaard splitting, and so an upper bound. Their failure proves nothing."""
