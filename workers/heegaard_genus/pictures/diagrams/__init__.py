"""Heegaard diagrams: from a certificate to short curves, and a picture of them.

`finding` reads the curves off a certificate, and shortens them by the moves in `curves`. `layout`
puts them in the plane, with the help of `bands`, `springs` and `arcs`, and `drawing` inks them.
"""
