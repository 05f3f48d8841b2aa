"""The complete search: find a Heegaard surface of a given genus, or prove that there is none.

A splitting of least genus, up to 3, is isotopic to an almost normal surface (`almost_normal`).
Under some hypotheses on the triangulation (`hypotheses`), it is then isotopic to one in a finite
list (`candidates`, or with cusps `ideal`). Each candidate is tested by its two sides (`sides`). If
all of them fail (`refutation`), the lower bound rises by one. `search` is the stage that does all
this, and `replay` does it again for a certificate.

docs/proof.md is the proof for closed manifolds, and docs/cusped.md for cusped ones.
"""
