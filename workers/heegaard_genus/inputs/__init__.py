"""From text or an object to a triangulation.

`links` reads and draws diagrams, `notations` reads names, signatures and files, `grammar` puts
those together into expressions, and `manifolds` builds the triangulation for an expression.
"""
