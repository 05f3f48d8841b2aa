"""Finite covers, and what they decide."""
