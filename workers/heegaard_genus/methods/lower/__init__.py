"""The stages that find the certificate of a lower bound.

Each certificate's class, in `heegaard_genus.certificates`, holds its proof and its check. A stage
that yields nothing has proved nothing: it never shows that a smaller splitting exists.
"""
