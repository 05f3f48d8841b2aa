"""The canonical triangulation, proved in ball arithmetic, and its involutions.

The files follow docs/symmetry.md, and are best read in this order.

1. The involutions can be listed: `cusps`, `equations`, `shapes`, `tilts`, `canonical`.
2. A splitting of genus 2 gives one of them: `involutions`, `ways`.
3. Witnesses rule that out: `refutations`.
4. With two cusps, a single tunnel is one of the `fixed_arcs`.
5. Modules serve with cusps on both sides too: `cusp_sides`.
"""
