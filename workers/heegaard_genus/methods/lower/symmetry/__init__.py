"""Finding a witness against each involution; docs/symmetry.md says why that is a proof.

`witnesses` is the stage, and defines a witness. It presents an involution's orbifold group by
`generators`, and then looks among the covers from `actions` and the modules from `reflections`
and `tensors`. Those come from `homomorphisms`, which puts its many choices through the `sieve`.
`stronger` has the dearer stages, which look for short certificates.
"""
