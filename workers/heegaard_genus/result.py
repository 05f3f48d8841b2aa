"""What is known about one manifold: one row of the table."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.pictures.unknotting.crossings import TunnelCrossings, tunnel_crossings
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT

if TYPE_CHECKING:
    from heegaard_genus.certificates.splitting import Splitting, TunnelSystem
    from heegaard_genus.pictures.diagrams.diagram import Diagram

NOTE = "Note: "  # begins the last part of a message, which says how an ambiguous input was read


def with_note(message: str, earlier: str | None) -> str:
    """The message, and then any note that an earlier one ends with."""
    return ". ".join(filter(None, [message, "".join((earlier or "").partition(NOTE)[1:])]))


def with_further_note(message: str, note: str) -> str:
    """The message, ending with this note unless it holds it already."""
    if note in message:
        return message
    return ". ".join(filter(None, [message, note if NOTE in message else NOTE + note]))


@dataclass(frozen=True, kw_only=True)
class Result:
    """Proved bounds on the Heegaard genus and tunnel number. One not yet proved is None."""

    index: int = 0
    name: str = ""
    isosig: str | None = None
    tetrahedra: int | None = None
    volume: float | None = None
    homology: str | None = None
    genus_lower_bound: int | None = None
    genus_upper_bound: int | None = None
    genus_certified: int | None = None
    lower_method: str | None = None
    upper_method: str | None = None
    lower_certificate: str | None = None
    upper_certificate: str | None = None
    status: str = "ok"
    message: str = ""
    seconds: float = 0.0
    search_tetrahedra: int | None = None
    surfaces: int | None = None
    cusps: int | None = None
    tunnel_lower_bound: int | None = None
    tunnel_upper_bound: int | None = None
    tunnel_certified: int | None = None
    tunnel_lower_method: str | None = None
    tunnel_upper_method: str | None = None
    tunnel_lower_certificate: str | None = None
    tunnel_upper_certificate: str | None = None
    crossings: int | None = None
    other_names: str | None = None

    _given = None  # the text that `tunnel_number` was given. It is no column.

    @property
    def has_bounds(self) -> bool:
        """Whether the row claims anything about the genus."""
        genus = (self.genus_lower_bound, self.genus_upper_bound, self.genus_certified)
        tunnels = (self.tunnel_lower_bound, self.tunnel_upper_bound, self.tunnel_certified)
        return any(claim is not None for claim in genus + tunnels)

    @property
    def settled(self) -> bool:
        """Whether the genus is certified, and the tunnel number too if there are cusps."""
        tunnels_known = not self.cusps or self.tunnel_certified is not None
        return self.genus_certified is not None and tunnels_known

    def __str__(self) -> str:
        """The answer as a sentence, with what proves each end; then which manifold it is about."""
        reason, _, note = (self.message or "").partition(NOTE)
        # A knot is determined by its exterior, but different links can share one.
        known_as = "it has the same exterior as" if (self.cusps or 0) > 1 else "also called"
        facts = [
            self.other_names and f"{known_as} {self.other_names}",
            self.crossings is not None and f"{self.crossings} crossings",
            self.volume and f"volume {self.volume:.6f}",
        ]
        about = "; ".join(str(fact) for fact in facts if fact)
        parts = [
            self._answer(reason.removesuffix(". ")),
            about and f"({about[0].upper()}{about[1:]}.)",
            note and f"{NOTE}{note}.",
        ]
        return " ".join(filter(None, parts))

    def _answer(self, reason: str) -> str:
        name = self.name or self.isosig or "The manifold"
        low, high = self.genus_lower_bound, self.genus_upper_bound
        if low is None:
            return f"{name} has no answer ({self.status}): {reason}"
        if high == 0:
            return f"{name} has Heegaard genus 0: it is the 3-sphere."
        note = f" ({reason})" if reason else ""
        genus = self._argued(low, high, self.lower_method, self.upper_method)
        if self.tunnel_lower_bound is None:
            return f"{name} has Heegaard genus {genus}{note}."
        tunnels = self._argued(
            self.tunnel_lower_bound,
            self.tunnel_upper_bound,
            self.tunnel_lower_method or self.lower_method,
            self.tunnel_upper_method or self.upper_method,
        )
        if self.cusps == 1:
            genus = genus.partition(":")[0]
        return f"{name} has tunnel number {tunnels}. Its Heegaard genus is {genus}{note}."

    def _argued(self, low: int, high: int | None, below: str | None, above: str | None) -> str:
        from heegaard_genus.certificates.kinds import (
            reason_for,  # Regina loads only when it is needed
        )

        def because(method: str | None) -> str | None:
            return method and reason_for(method, has_cusps=bool(self.cusps))

        reason = f"at least {low} because {because(below)}"
        if high is None:
            return f"at least {low}: {reason}, and no splitting was found"
        value = {0: f"{low}", 1: f"{low} or {high}"}.get(high - low, f"from {low} to {high}")
        return f"{value}: {reason}, and at most {high} because {because(above)}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook shows the sentence, not the certificates."""
        printer.text(str(self))

    def explain(self) -> str:
        """This row's proof, for a topologist: each argument, its data, and what is trusted."""
        from heegaard_genus.certificates.explaining import explain  # which loads Regina

        if self.lower_certificate is None and self.upper_certificate is None:
            raise ValueError(f"the row has no certificates to explain: {self}")
        return explain(self)

    def splitting(self) -> Splitting:
        """The splitting that gives the upper bound, as Regina objects."""
        if self.isosig is None or self.upper_certificate is None:
            raise ValueError(f"no splitting is known: {self}")
        return splitting(self.isosig, self.upper_certificate)

    def diagram(self, timeout: float = DEFAULT_TIMEOUT) -> Diagram:
        """A Heegaard diagram of the upper bound's genus, with any cusps all on one side."""
        return diagram(self, timeout)

    def tunnels(self) -> TunnelSystem:
        """The tunnels that give the upper bound, as `.edges` of a Regina `.triangulation`."""
        from heegaard_genus.certificates.kinds import read_splitting
        from heegaard_genus.certificates.splitting import TunnelSystem

        text = self.tunnel_upper_certificate or self.upper_certificate
        if not self.cusps or self.isosig is None or text is None:
            raise ValueError(f"no tunnels are known: {self}")
        certificate, tri = read_splitting(self.isosig, text)
        if (edges := certificate.tunnels(tri)) is None:
            raise ValueError(
                "this bound comes from a surface, not from edges that join all the cusps: see "
                "splitting() or tunnel_crossings(), or try method='auto' with another seed"
            )
        return TunnelSystem.of(tri, edges)

    def tunnel_crossings(self, timeout: float = DEFAULT_TIMEOUT) -> TunnelCrossings:
        """A link's `.pd_code`, and the `.crossings` whose vertical arcs are tunnels."""
        return tunnel_crossings(self, self._given, timeout)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the splitting as a Regina data file (.rga)."""
        self.splitting().save(path, self.name)


def from_columns(columns: dict[str, Any]) -> Result:
    """The row that a stopped job had drafted."""
    return Result(**columns)


def diagram(row: Any, timeout: float = DEFAULT_TIMEOUT) -> Diagram:
    """The Heegaard diagram for a row of a table. If none is found in time, ValueError says why."""
    return drawn(row, timeout)[0]


def splitting(isosig: str, upper_certificate: str) -> Splitting:
    """The splitting behind a row of a table, from those two of its columns."""
    from heegaard_genus.certificates.kinds import read_splitting  # which loads Regina

    certificate, tri = read_splitting(isosig, upper_certificate)
    return certificate.splitting(tri)
