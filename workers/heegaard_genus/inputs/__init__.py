"""From text or an object to a triangulation.

`links` reads diagrams and the names of knots, `notations` reads the ways to write a manifold down,
and `manifolds` decides which of those a text is, and builds the triangulation.
"""
