"""Tunnels at the crossings of a knot's or link's diagram, and their picture."""
