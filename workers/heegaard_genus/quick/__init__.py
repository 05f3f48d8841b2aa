"""Bounds that need no normal surfaces, and no compiled code."""
