"""The finders of the certificates `hyperbolic` and `half-turns`. Nothing here is trusted.

`stages` puts the parts together, in this order.

1. `fillings` finds the manifold as a Dehn filling with positive shapes, by `drilling` out an edge.
   `moves` simplifies the result, and `paths` carries the edges along as loops.
2. `centres` covers hyperbolic space with charts.
3. `pairs` chooses the two elements by which the isometries are listed.
4. `cosets` finds a witness against each isometry that needs one, among `short_elements`.

`floats` has the rough geometry that guides them. `topology/kleinian/__init__.py` leads to the
mathematics, and its terms.
"""
