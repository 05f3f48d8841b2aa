"""Heegaard diagrams: from a certificate to short curves, and a picture of them."""
