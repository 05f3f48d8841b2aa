"""What every certificate has, and the four families that the kinds belong to.

A kind is a subclass of `ClosedLower`, `ClosedUpper`, `CuspedLower` or `CuspedUpper` that sets
`kind`. Its docstring is its proof, which `explain()` and docs/certificates.md show to the reader.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Self

import regina

from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.triangulations.homology import homology_rank
from heegaard_genus.topology.triangulations.ideal import has_only_torus_cusps
from heegaard_genus.topology.triangulations.moves import BY_EDGE_DEGREES, Move, follow

from .claims import Claim, Direction, Genus, implied_genus, implied_tunnels
from .splitting import Splitting
from .storage import read_fields

VERSION = 1  # of the stored format
_SIGNATURES_KEPT = 8  # with their homology, which a row asks for each time that it changes

# Is handed a triangulation, and the `BySearch` that records a complete search of it. It may run
# the search again, and raise CertificateError if the outcome differs.
Replay = Callable[[regina.Triangulation3, Any], None]

# Every kind, by its direction, whether it is about cusped manifolds, and its name.
_KINDS: dict[tuple[Direction, bool, str], type[Certificate]] = {}


def require(condition: object, fault: str) -> None:
    """Refuse the certificate, with this reason, unless the condition holds."""
    if not condition:
        raise CertificateError(fault)


@dataclass(frozen=True)
class Context:
    """What a check needs if it rests on another certificate, or on a search."""

    isosig: str  # the signature from which the certificate's moves start
    replay: Replay


@dataclass(frozen=True, kw_only=True)
class Certificate(ABC):
    """The evidence for one bound on one manifold."""

    # A family sets these two.
    direction: ClassVar[Direction]
    cusped: ClassVar[bool]

    # A kind sets these.
    kind: ClassVar[str]  # its name, in JSON and in a table's `*_method` columns
    claims: ClassVar[tuple[type[Claim], ...]] = (Genus,)  # what `check` may return
    because: ClassVar[str]  # ends the sentence "the genus is at least 3 because ..."
    trusts: ClassVar[tuple[str, ...]]  # the theorems and routines that its proof takes as given

    version: Annotated[
        int | None, "The format's version. A certificate within another may lack it."
    ] = None
    isosig: Annotated[
        str | None,
        "Regina's signature of the triangulation from which `moves` start. The outermost "
        "certificate and each of some `summands` must have it, and in any other it is ignored.",
    ] = None
    moves: Annotated[
        tuple[Move, ...],
        "The way from `isosig` to the triangulation that the other fields speak of.",
    ] = ()
    quick_moves: Annotated[
        tuple[Move, ...],
        "Further moves, which come after `moves`. Between two of them, the triangulation is "
        "labelled by Regina's `isoSig_EdgeDegrees`, which is far quicker than its usual signature.",
    ] = ()
    triangulation: Annotated[str | None, "The signature to which all those moves lead."] = None

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            key = cls.direction, cls.cusped, cls.kind
            if key in _KINDS:
                raise TypeError(f"{_KINDS[key].__name__} is already of kind {cls.kind!r}")
            _KINDS[key] = cls

    @classmethod
    def kinds(cls) -> list[type[Self]]:
        """The kinds in this family, or all of them, whose modules have been imported."""
        return [kind for kind in _KINDS.values() if issubclass(kind, cls)]

    @classmethod
    def read(cls, stored: Any) -> Self:
        """The certificate in this family that a JSON object describes; or CertificateError."""
        name = stored.get("kind") if isinstance(stored, dict) else None
        if not isinstance(name, str):
            raise CertificateError("malformed (it is not a JSON object with a `kind`)")
        kind = _KINDS.get((cls.direction, cls.cusped, name))
        if kind is None or not issubclass(kind, cls):
            raise CertificateError(f"there is no {cls.direction} bound of kind {name!r}")
        return read_fields(kind, stored)

    @abstractmethod
    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        """The bound that this proves of the triangulation; or raise CertificateError.

        The fields have their declared types, but may hold any values. `tri` is the end of the
        moves. It is valid, connected and orientable, and closed or ideal as the family says.
        """

    def evidence(self) -> str:
        """This certificate's own data, in a sentence or two for a reader."""
        return "It has no data of its own: the check works everything out from the triangulation."

    def triangulation_from(self, isosig: str) -> regina.Triangulation3:
        """The triangulation that the fields speak of. It is of the same manifold as `isosig`."""
        tri = follow(isosig, self.moves)
        if self.quick_moves:
            tri = follow(tri.isoSig() if self.moves else isosig, self.quick_moves, BY_EDGE_DEGREES)
            tri = regina.Triangulation3(tri.isoSig())
        if self.triangulation is not None:
            require(tri.isoSig() == self.triangulation, "the moves lead somewhere else")
        wanted = "cusped" if self.cusped else "closed"
        require(tri.isIdeal() == self.cusped, f"its kind is for {wanted} manifolds")
        if self.cusped:  # Regina calls it ideal if any one vertex is, and the checks count them all
            require(has_only_torus_cusps(tri), "not every vertex is a torus cusp")
        return tri

    def bound_on_genus(self, isosig: str, replay: Replay) -> int:
        """Check the certificate, and return the bound that it gives on the genus."""
        claim, cusps = self._checked(isosig, replay)
        return implied_genus(claim, self.direction, cusps)

    def bound_on_tunnels(self, isosig: str, replay: Replay) -> int:
        """Check the certificate, and return the bound that it gives on the tunnel number."""
        claim, cusps = self._checked(isosig, replay)
        return implied_tunnels(claim, self.direction, cusps)

    def _checked(self, isosig: str, replay: Replay) -> tuple[Claim, int]:
        tri = self.triangulation_from(isosig)
        claim = self.check(tri, Context(isosig, replay))
        require(isinstance(claim, self.claims), f"its kind cannot prove {claim}")
        return claim, tri.countVertices() if self.cusped else 0


class LowerCertificate(Certificate):
    """Shows that there is no splitting below some genus.

    That need not bound the *rank* of the fundamental group, which is its least number of
    generators. A kind that does bound it sets `on_rank`, and either sets `rank_at_least` or
    overrides `least_rank`.
    """

    direction = Direction.LOWER

    on_rank: ClassVar[str] = "It proves nothing of the rank."  # or else what it proves, and why
    rank_at_least: ClassVar[int] = 0

    def least_rank(self, isosig: str) -> int:
        """The lower bound on the rank that this proves, provided that it passes its check."""
        return self.rank_at_least

    def bound_on_rank(self, isosig: str) -> int:
        """The same, or the bound from the first homology if that is better."""
        return max(self.least_rank(isosig), _homology_rank(isosig))


@lru_cache(maxsize=_SIGNATURES_KEPT)
def _homology_rank(isosig: str) -> int:
    return homology_rank(regina.Triangulation3(isosig))


class UpperCertificate(Certificate):
    """Shows a splitting."""

    direction = Direction.UPPER

    @abstractmethod
    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        """The splitting as Regina objects, for a user. No verdict depends on this."""

    def tunnels(self, tri: regina.Triangulation3) -> list[int] | None:
        """The numbers of some edges that are a system of tunnels, if the certificate has such."""
        return None


class ClosedLower(LowerCertificate):
    """A lower bound on a closed manifold."""

    cusped = False


class ClosedUpper(UpperCertificate):
    """An upper bound on a closed manifold."""

    cusped = False


class CuspedLower(LowerCertificate):
    """A lower bound on a manifold with torus cusps."""

    cusped = True


class CuspedUpper(UpperCertificate):
    """An upper bound on a manifold with torus cusps."""

    cusped = True
