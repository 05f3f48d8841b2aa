"""The group of a closed hyperbolic manifold, and its half-turns, proved in ball arithmetic.

The files follow the sections of docs/half-turns.md, and are best read in this order.

0. `matrices` has the formulas for isometries of hyperbolic space.
1. `group` proves that some matrices generate the group G of a closed hyperbolic manifold.
2. `equality` proves that two of them are equal.
3. `degree` proves that the group of a row's manifold maps onto G.
4. `atlas` covers hyperbolic space with round charts, by the test in `caps`.
5. `listing` lists the elements of G near a point.
6. `normaliser` lists the isometries of the manifold.
7. `orbifolds` presents the quotient by each that has order 2.

A *ball* is always an interval of python-flint, as in `hyperbolic/shapes.py`. A round ball of
hyperbolic space is a *chart*. Throughout, ArithmeticError means only that no proof was found.
"""
