"""Finite covers and twisted cocycles, and what they show about a fundamental group."""
