"""The ways to write a manifold down, each read without trusting it."""
