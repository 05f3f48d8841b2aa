"""Finitely presented groups: simplifying them, and whether they are free."""
