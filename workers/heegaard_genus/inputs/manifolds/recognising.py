"""Finding which of some named manifolds a text gives, in two jobs for a supervised child.

`portray` measures the manifold, so that the caller can choose *candidates* from its tables.
`recognise` then tries to prove that the manifold is one of those. The proof is that of `matching`:
moves lead both to one triangulation. For a link, Reidemeister moves that lead to the candidate's
diagram will do too. A volume only chooses candidates, and never makes a match.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import factorial
from typing import TYPE_CHECKING, Any, NamedTuple

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import planar
from heegaard_genus.runtime import loading

from . import censuses
from .comparing import homology_of_covers
from .reading import diagram_of, load

if TYPE_CHECKING:
    from regina import Triangulation3

# Each stage lets the candidates walk for some rounds, and then drops those whose covers of some
# degree differ. Both grow dearer, while the candidates grow fewer.
_STAGES = ((4, 3), (40, 4), (400, 5))
_MOST_COVERS = 1500  # with k cusps there are up to about (degree!)ᵏ; past this we do not list them
_MOST_CROSSINGS = 60  # for a Jones polynomial, whose cost grows exponentially
_TRIES_FOR_A_DIAGRAM = 20  # Regina's simplification is a random walk


class Portrait(NamedTuple):
    """What a manifold shows before it is compared with any other."""

    isosig: str
    cusps: int
    homology: str  # as a table writes it
    volumes: list[float]  # numerical; its own is likely to be among them, if it is hyperbolic
    note: str  # on how the text was read


class Question(NamedTuple):
    """A text, the triangulation that it gave, and SnapPy's names for its candidates."""

    text: str
    isosig: str
    candidates: list[str]


class Recognition(NamedTuple):
    """The candidates that are proved to be the manifold, and those that are not told from it.

    Different links can have one exterior. If the text gives a link, the proved ones that have its
    Jones polynomial come first, so that the first is most likely the link itself.
    """

    proved: list[str]
    undecided: list[str]


def _import_libraries() -> None:
    from . import matching  # noqa: F401


@loading.prepared_by(_import_libraries)
def portray(text: str) -> Iterator[Portrait | InvalidManifold]:
    """Yield the portrait of the text's manifold, or the reason why the text is refused."""
    import regina

    from heegaard_genus.topology.triangulations.homology import first_homology

    from . import matching

    try:
        manifold = load(text, with_cusps=True)
    except InvalidManifold as refusal:
        yield refusal
        return
    triangulation = regina.Triangulation3(manifold.isosig)
    matching.reseed()
    yield Portrait(
        manifold.isosig,
        triangulation.countVertices() if triangulation.isIdeal() else 0,
        first_homology(triangulation).str(),
        [manifold.volume] if manifold.volume else matching.likely_volumes(triangulation),
        manifold.note,
    )


@loading.prepared_by(_import_libraries)
def recognise(question: Question) -> Iterator[Recognition]:
    """Yield what is known after each step, so that a time-out loses no match."""
    import regina

    from . import matching

    ours = regina.Triangulation3(question.isosig)
    candidates = {name: regina.Triangulation3(_signature(name)) for name in question.candidates}
    undecided = _with_the_same_covers(ours, candidates, degree=2)
    matching.reseed()
    likeliest, proved = _by_their_diagrams(question.text, list(undecided))
    our_walk = matching.Walk(ours)
    walks = {name: matching.Walk(theirs) for name, theirs in undecided.items()}
    undecided = {name: theirs for name, theirs in undecided.items() if name not in proved}
    for stage, (rounds, degree) in enumerate(_STAGES):
        for _ in range(rounds):
            if not undecided:
                break
            our_walk.step()
            for name in list(undecided):
                walks[name].step()
                if not our_walk.met.isdisjoint(walks[name].met):
                    proved.append(name)
                    del undecided[name]
        if stage > 0 and our_walk.volume and our_walk.canonical:
            # After so many rounds, other canonical triangulations mean another manifold. That is
            # numerical, as the choice of the candidates was.
            undecided = {name: tri for name, tri in undecided.items() if not walks[name].volume}
        proved.sort(key=lambda name: name not in likeliest)
        yield Recognition(list(proved), list(undecided))
        may_find_a_likelier = likeliest.isdisjoint(proved) and not likeliest.isdisjoint(undecided)
        if not undecided or (proved and not may_find_a_likelier):
            return
        undecided = _with_the_same_covers(ours, undecided, degree)
    yield Recognition(proved, list(undecided))


def _signature(name: str) -> str:
    """A triangulation of a candidate. `load` would spend most of its time on the volume."""
    stored = censuses.stored(name)
    return stored.isosig if stored else load(name, with_cusps=True).isosig


def _with_the_same_covers(
    ours: Triangulation3, candidates: dict[str, Triangulation3], degree: int
) -> dict[str, Triangulation3]:
    """The candidates that the homology of the covers of this degree does not tell from ours."""
    if factorial(degree) ** ours.countBoundaryComponents() > _MOST_COVERS:
        return candidates

    def covers(triangulation: Triangulation3) -> Counter[str]:
        return homology_of_covers(triangulation.group(), degree)

    our_covers = covers(ours)
    return {name: theirs for name, theirs in candidates.items() if covers(theirs) == our_covers}


def _by_their_diagrams(text: str, candidates: list[str]) -> tuple[set[str], list[str]]:
    """The candidates with the Jones polynomial of the text's link, and those with its very diagram.

    Both are empty if the text gives no link. A signature ignores mirror image and directions.
    """
    ours = _link(text) if candidates else None
    if ours is None:
        return set(), []
    diagrams = set()
    for _ in range(_TRIES_FOR_A_DIAGRAM):
        link = type(ours)(ours)
        link.simplify()
        if link.size() > _MOST_CROSSINGS:
            return set(), []
        diagrams.add(link.sig())
    polynomial = _polynomial(link)
    links = {name: theirs for name in candidates if (theirs := _link(name)) is not None}
    likeliest = {name for name, theirs in links.items() if _polynomial(theirs) == polynomial}
    return likeliest, [name for name, theirs in links.items() if theirs.sig() in diagrams]


def _link(text: str) -> Any:
    """Regina's link for a text, or None if the text gives none."""
    try:
        code = diagram_of(text)
    except InvalidManifold:  # KnotInfo has no diagram of a name whose exterior SnapPy has
        return None
    return None if code is None else planar.link_of(code)


def _polynomial(link: Any) -> list[int]:
    """The coefficients of a link's Jones polynomial, up to mirror image and directions.

    A mirror image reverses them, and another direction only shifts them.
    """
    jones = link.jones()
    coefficients = [int(str(jones[power])) for power in range(jones.minExp(), jones.maxExp() + 1)]
    return min(coefficients, coefficients[::-1])
