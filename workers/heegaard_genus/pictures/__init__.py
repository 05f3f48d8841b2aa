"""Heegaard diagrams, and tunnels on the diagram of a knot."""
