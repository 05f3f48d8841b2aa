"""Bounds from normal and almost normal surfaces."""
