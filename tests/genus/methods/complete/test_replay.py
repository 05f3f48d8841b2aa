"""The replay on Regina's enumerator and side tests."""

from collections import Counter
from dataclasses import replace

import pytest
import regina

from genus.forging import search_certificate
from genus.tools import POINCARE, WEEKS, ideal_space, space_of
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.complete.refutation import Record
from heegaard_genus.methods.complete.replay import Reference, ReginaSides
from heegaard_genus.methods.complete.search import candidates_in, search
from heegaard_genus.methods.complete.sides import is_splitting
from heegaard_genus.runtime import jit
from heegaard_genus.topology.surfaces import cells, crossings
from heegaard_genus.topology.surfaces.enumeration import tree
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces


@pytest.mark.parametrize("space", [lambda: space_of(POINCARE), lambda: ideal_space("m004")])
def test_reginas_tests_pass_the_splittings_and_only_those(space):
    space = space()
    candidates = list(candidates_in(space, fundamental_surfaces(space, -2), 2))[:40]
    theirs = list(map(ReginaSides(space, Counter()).is_splitting, candidates))
    assert theirs == [is_splitting(space, c) for c in candidates] and any(theirs)


def test_the_reference_calls_neither_our_enumerator_nor_compiled_cells(monkeypatch):
    space = space_of(WEEKS)
    record = search_certificate(search(space, fundamental_surfaces(space, 0), 1), excluded=1)
    for kernel in (tree.traverse, cells.components, crossings.crossing_curves):
        monkeypatch.setattr(kernel, "compiled", lambda *_: pytest.fail("compiled code ran"))
    reference = Reference()
    reference(regina.Triangulation3(WEEKS), record)
    assert +reference.tally == {"enumerations": 1, "candidates": sum(record.candidates.values())}
    with pytest.raises(CertificateError, match="differs in its digest"):
        reference(regina.Triangulation3(WEEKS), replace(record, digest="0" * 64))


def test_the_reference_finds_the_splitting_that_a_false_record_denies():
    made_up = Record(candidates={"tube": 1}, digest="0" * 64, tori=[])
    with pytest.raises(CertificateError, match="finds a splitting of genus 2"):
        Reference()(regina.Triangulation3(POINCARE), search_certificate(made_up, excluded=2))


def test_interpreted_kernels_give_the_candidates_that_compiled_ones_do():
    space = space_of(WEEKS)
    surfaces = fundamental_surfaces(space, -2)

    def listed():
        return [(c.surface.tobytes(), c.tube) for c in candidates_in(space, surfaces, 2)]

    compiled = listed()
    with jit.interpreted(cells.components, crossings.crossing_curves):
        assert not hasattr(cells.components.compiled.__globals__["join"], "py_func")
        assert listed() == compiled
