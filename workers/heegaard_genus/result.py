"""What is known about one manifold: one row of the table.

Whatever needs Regina is imported inside the method that uses it, since Regina loads slowly.
"""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from heegaard_genus.certificates.regina_file import regina_file
from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.pictures.unknotting.crossings import TunnelCrossings, tunnel_crossings
from heegaard_genus.runtime.files import replacing
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT

if TYPE_CHECKING:
    from heegaard_genus.certificates.splitting import Splitting, TunnelSystem
    from heegaard_genus.pictures.diagrams.diagram import Diagram

# A row's `message` has two parts, and either may be absent. The first says why the row is not
# settled. The second is a note on how an ambiguous input was read, and begins with this.
NOTE = "Note: "

_LONGEST_NAME_SHOWN = 60  # characters, in a repr. A name can be a PD code of many pages.


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """Proved bounds on the Heegaard genus and tunnel number of one manifold.

    The attributes are the columns of docs/table.md. One that is not known is None. `print(result)`
    gives the answer as a sentence, and `explain()` gives the proof.

    Attributes:
        index: The manifold's place in a census's input, from 0.
        name: Its name, as SnapPy or the input wrote it.
        isosig: Regina's signature of the triangulation from which the certificates start.
        tetrahedra: The size of that triangulation.
        volume: The hyperbolic volume. It is numerical, and not certified.
        homology: The first homology, as Regina writes it.
        genus_lower_bound, genus_upper_bound: Proved bounds on the Heegaard genus. Cusps may lie on
            both sides of the splitting.
        genus_certified: The genus, if those bounds meet.
        lower_method, upper_method: The kind of certificate that proves each of those bounds.
        lower_certificate, upper_certificate: The certificates, as JSON.
        status: "ok", "timeout", "error" or "invalid". A bound is proved whatever the status.
        message: Why the status is not "ok" or the bounds differ, and any note on how an ambiguous
            input was read.
        seconds: The CPU time spent.
        search_tetrahedra: The size of the triangulation in which surfaces were searched.
        surfaces: The number of fundamental surfaces that the search kept.
        cusps: The number of cusps, which is 0 for a closed manifold.
        tunnel_lower_bound, tunnel_upper_bound: Proved bounds on the tunnel number, if there are
            cusps.
        tunnel_certified: The tunnel number, if those bounds meet.
        tunnel_lower_method, tunnel_upper_method: The kind of certificate that proves each of those
            bounds. With one cusp they are None, since the genus's certificates serve for both.
        tunnel_lower_certificate, tunnel_upper_certificate: Those certificates, as JSON.
        crossings: The crossing number in a knot's or link's name, or else the crossings of its
            diagram once that is simplified.
        other_names: The manifold's other names in SnapPy's tables, separated by commas.
        rank_lower_bound: What the certificates prove of the rank of the fundamental group, which is
            its least number of generators. It is None in a row from before format version 4.
        rank_certified: The rank, if that bound meets the upper bound on the genus, or for a cusped
            manifold that on the tunnel number plus 1.

    >>> from heegaard_genus import genus
    >>> result = genus("m003(-3,1)")
    >>> result
    <Result for 'm003(-3,1)': genus 2>
    >>> result.homology, result.lower_method
    ('2 Z_5', 'homology')
    >>> print(result)
    m003(-3,1) has Heegaard genus 2: at least 2 because ..., and at most 2 because ...
    Its fundamental group has rank 2. ...
    """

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
    rank_lower_bound: int | None = None
    rank_certified: int | None = None

    # The text that `tunnel_number` was given, so that tunnels can be drawn on the user's own
    # diagram. It has no annotation, because that would make it a column.
    _given = None

    @property
    def has_bounds(self) -> bool:
        """Whether the row claims anything about the genus, the tunnel number or the rank.

        >>> from heegaard_genus import Result, genus
        >>> genus("L(7,2)").has_bounds, Result(status="invalid").has_bounds
        (True, False)
        """
        genus = (self.genus_lower_bound, self.genus_upper_bound, self.genus_certified)
        tunnels = (self.tunnel_lower_bound, self.tunnel_upper_bound, self.tunnel_certified)
        rank = (self.rank_lower_bound, self.rank_certified)
        return any(claim is not None for claim in genus + tunnels + rank)

    @property
    def settled(self) -> bool:
        """Whether the genus is certified, and the tunnel number too if there are cusps.

        >>> from heegaard_genus import genus
        >>> genus("L(7,2)").settled, genus("m207(-1,3)", method="quick").settled
        (True, False)
        """
        tunnels_known = not self.cusps or self.tunnel_certified is not None
        return self.genus_certified is not None and tunnels_known

    def explain(self) -> str:
        """This row's proof, for a topologist. It only reads the certificates; `verify` checks them.

        Returns:
            For each bound the argument and the certificate's data, then what is taken on trust.

        Raises:
            ValueError: The row has no certificates, or one cannot be read.

        >>> from heegaard_genus import genus
        >>> print(genus("m003(-3,1)").explain())
        The manifold is that of the triangulation with Regina's signature ...
        The genus is at least 2, by a certificate of kind `homology`.
        ...
        The genus is at most 2, by a certificate of kind `edge-closure`.
        ...
        Taken on trust:
        ...
        """
        from heegaard_genus.certificates.explaining import explain

        if self.lower_certificate is None and self.upper_certificate is None:
            raise ValueError(f"the row has no certificates to explain: {self}")
        return explain(self)

    def splitting(self) -> Splitting:
        """The splitting that gives the upper bound on the genus, as Regina objects.

        Regina's objects are made in the caller's process, so there is no time limit.

        Returns:
            A triangulation of the manifold, and a surface in it.

        Raises:
            ValueError: The row has no upper certificate, or that is damaged.

        >>> from heegaard_genus import genus
        >>> print(genus("m003(-3,1)").splitting().surface.eulerChar())
        -2
        """
        from heegaard_genus.certificates.kinds import read_splitting

        if self.isosig is None or self.upper_certificate is None:
            raise ValueError(f"no splitting is known: {self}")
        certificate, tri = read_splitting(self.isosig, self.upper_certificate)
        return certificate.splitting(tri)

    def save(self, path: str | PathLike[str], timeout: float = DEFAULT_TIMEOUT) -> None:
        """Write the splitting as a Regina data file. A failure leaves any earlier file as it was.

        Args:
            path: The file, whose name should end in .rga.
            timeout: The limit in seconds on rebuilding the splitting.

        Raises:
            ValueError: The row has no upper certificate, or it was not rebuilt in time.
            OSError: The file cannot be written.

        >>> import regina
        >>> from heegaard_genus import genus
        >>> genus("m003(-3,1)").save("weeks.rga")
        >>> "m003(-3,1)" in [packet.label() for packet in regina.open("weeks.rga").subtree()]
        True
        """
        if self.isosig is None or self.upper_certificate is None:
            raise ValueError(f"no splitting is known: {self}")
        contents = regina_file(self.isosig, self.upper_certificate, self.name, timeout)
        with replacing(path) as file:
            file.write(contents)

    def diagram(self, timeout: float = DEFAULT_TIMEOUT) -> Diagram:
        """A Heegaard diagram for the upper bound, with any cusps all on one side.

        Args:
            timeout: The limit in seconds.

        Returns:
            The diagram, which a notebook shows as a picture. With cusps, its genus is the upper
            bound on the tunnel number plus 1.

        Raises:
            ValueError: The row has no upper certificate, or no diagram was found in time.

        >>> from heegaard_genus import genus
        >>> genus("L(7,2)").diagram()
        A Heegaard diagram of genus 1, with relators ['aaaaaaa']
        """
        found, _picture = drawn(self, timeout)
        return found

    def tunnels(self) -> TunnelSystem:
        """The tunnels that give the upper bound on the tunnel number, in a triangulation.

        Returns:
            A Regina triangulation, and those of its edges that are the tunnels.

        Raises:
            ValueError: The manifold is closed, or its bound does not come from edges.

        >>> from heegaard_genus import tunnel_number
        >>> len(tunnel_number("4_1").tunnels().edges)
        1
        """
        from heegaard_genus.certificates.kinds import read_splitting
        from heegaard_genus.certificates.splitting import tunnel_system

        text = self.tunnel_upper_certificate or self.upper_certificate
        if not self.cusps or self.isosig is None or text is None:
            raise ValueError(f"no tunnels are known: {self}")
        certificate, tri = read_splitting(self.isosig, text)
        edges = certificate.tunnels(tri)
        if edges is None:
            raise ValueError(
                "this bound comes from a surface, not from edges that join all the cusps: see "
                "splitting() or tunnel_crossings(), or try method='auto' with another seed"
            )
        return tunnel_system(tri, edges)

    def tunnel_crossings(self, timeout: float = DEFAULT_TIMEOUT) -> TunnelCrossings:
        """A system of tunnels for a knot or link, as vertical arcs at crossings of its diagram.

        Args:
            timeout: The limit in seconds. At the limit, the smallest system so far is returned.

        Returns:
            The diagram and the crossings, which a notebook shows as a picture.

        Raises:
            ValueError: No diagram of the manifold is known, or no system was found in time.

        >>> from heegaard_genus import tunnel_number
        >>> tunnel_number("4_1").tunnel_crossings()
        A tunnel at crossing [0], in the given diagram of 4 crossings
        >>> tunnel_number("m003").tunnel_crossings()
        Traceback (most recent call last):
        ValueError: ...no diagram of it is known...
        """
        return tunnel_crossings(self, self._given, timeout)

    def __repr__(self) -> str:
        """The name and the bounds, on one line. The certificates could fill many screens."""
        name = self.name or self.isosig or ""
        if len(name) > _LONGEST_NAME_SHOWN:
            name = name[:_LONGEST_NAME_SHOWN] + "..."
        facts = [in_words("genus", self.genus_lower_bound, self.genus_upper_bound)]
        if self.tunnel_lower_bound is not None:
            tunnels = in_words("tunnel number", self.tunnel_lower_bound, self.tunnel_upper_bound)
            facts.insert(0, tunnels)
        if self.status != "ok":
            facts.append(f"status {self.status!r}")
        return f"<Result for {name!r}: {', '.join(facts)}>"

    def __str__(self) -> str:
        """The answer as a sentence, with what proves each end; then which manifold it is about."""
        why_unsettled, _, note = (self.message or "").partition(NOTE)
        sentences = [_answer(self, why_unsettled.removesuffix(". "))]
        if self.rank_lower_bound is not None and self.genus_upper_bound != 0:
            sentences.append(_rank(self, self.rank_lower_bound))
        if facts := "; ".join(_identifying_facts(self)):
            sentences.append(f"({facts[0].upper()}{facts[1:]}.)")
        if note:
            sentences.append(f"{NOTE}{note}.")
        return " ".join(sentences)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook shows the whole sentence."""
        printer.text(str(self))


def from_columns(columns: dict[str, Any]) -> Result:
    """The row that a stopped job had drafted."""
    return Result(**columns)


def with_note(message: str, earlier: str | None) -> str:
    """The new message, followed by the note that the `earlier` message ends with, if any."""
    _, marker, note = (earlier or "").partition(NOTE)
    return _joined(message, marker + note)


def with_further_note(message: str, note: str) -> str:
    """The message with this note at its end, unless it holds the note already."""
    if note in message:
        return message
    return _joined(message, note if NOTE in message else NOTE + note)


def _joined(first: str, second: str) -> str:
    return f"{first}. {second}" if first and second else first or second


def in_words(what: str, lower: int | None, upper: int | None) -> str:
    """A pair of bounds as, for example, "genus 2" or "tunnel number 2 to 3"."""
    if upper is None:
        return "no bounds" if lower is None else f"{what} at least {lower}"
    if lower is None:
        return f"{what} at most {upper}"
    return f"{what} {lower}" if lower == upper else f"{what} {lower} to {upper}"


def _answer(row: Result, why_unsettled: str) -> str:
    """One or two sentences that give the row's bounds, and the reason for each."""
    name = row.name or row.isosig or "The manifold"
    lower, upper = row.genus_lower_bound, row.genus_upper_bound
    if lower is None:
        return f"{name} has no answer ({row.status}): {why_unsettled}"
    if upper == 0:
        return f"{name} has Heegaard genus 0: it is the 3-sphere."

    remark = f" ({why_unsettled})" if why_unsettled else ""
    genus = _argued(row, lower, upper, row.lower_method, row.upper_method)
    if row.tunnel_lower_bound is None:
        return f"{name} has Heegaard genus {genus}{remark}."

    tunnels = _argued(
        row,
        row.tunnel_lower_bound,
        row.tunnel_upper_bound,
        row.tunnel_lower_method or row.lower_method,
        row.tunnel_upper_method or row.upper_method,
    )
    if row.cusps == 1:  # the reasons would be those just given for the tunnel number
        genus = _value(lower, upper)
    return f"{name} has tunnel number {tunnels}. Its Heegaard genus is {genus}{remark}."


def _rank(row: Result, lower: int) -> str:
    """The sentence on the rank. A handlebody side gives as many generators as its genus."""
    upper = row.genus_upper_bound
    if row.cusps:
        upper = None if row.tunnel_upper_bound is None else row.tunnel_upper_bound + 1
    return f"Its fundamental group has rank {_value(lower, upper)}."


def _value(lower: int, upper: int | None) -> str:
    if upper is None:
        return f"at least {lower}"
    if upper == lower:
        return f"{lower}"
    if upper == lower + 1:
        return f"{lower} or {upper}"
    return f"from {lower} to {upper}"


def _argued(
    row: Result, lower: int, upper: int | None, lower_kind: str | None, upper_kind: str | None
) -> str:
    """Such as "2: at least 2 because ..., and at most 2 because ...", from each end's kind."""
    from heegaard_genus.certificates.kinds import reason_for

    def because(kind: str | None) -> str | None:
        return kind and reason_for(kind, has_cusps=bool(row.cusps))

    below = f"at least {lower} because {because(lower_kind)}"
    if upper is None:
        above = "no splitting was found"
    else:
        above = f"at most {upper} because {because(upper_kind)}"
    return f"{_value(lower, upper)}: {below}, and {above}"


def _identifying_facts(row: Result) -> list[str]:
    """What lets a user see that the input was read as the manifold that was meant."""
    facts = []
    is_link = (row.cusps or 0) > 1
    if row.other_names:
        # A knot is determined by its exterior, but different links can share one.
        known_as = "it has the same exterior as" if is_link else "also called"
        facts.append(f"{known_as} {row.other_names}")
    if row.crossings is not None:
        if is_link:
            facts.append(f"{row.cusps} components")
        facts.append(f"{row.crossings} crossings")
    if row.volume:
        facts.append(f"volume {row.volume:.6f}")
    return facts
