"""The kinds of certificate about manifolds with torus cusps.

A Heegaard surface cuts such a manifold into two compression bodies, which share out the cusps. The
*genus* is the least over all ways to share them. The *tunnel number* is the least genus with the
cusps all together on one side, less 1. docs/cusped.md has the arguments in full.
"""
