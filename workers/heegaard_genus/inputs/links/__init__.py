"""Knots and links: their codes and names."""
