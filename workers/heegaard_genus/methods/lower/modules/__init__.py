"""The search for modules with many cocycles, on a cusped manifold. Start at `stages`.

A *module* is a vector space over a small finite field, on which the fundamental group acts. Nothing
here is trusted: the checker counts the cocycles of a certificate's modules again, by other code.
"""
