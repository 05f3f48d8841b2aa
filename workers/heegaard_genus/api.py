"""The public functions: compute one manifold's row, and check, explain or draw a row."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from heegaard_genus.inputs.manifolds import describe
from heegaard_genus.inputs.manifolds.name_match import Match
from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT, Limits, supervise
from heegaard_genus.tasks import jobs
from heegaard_genus.tasks.bounding import bound, shorten
from heegaard_genus.tasks.task import Task, known_method

from . import rows
from .errors import CertificateError, InvalidManifold
from .result import Result

if TYPE_CHECKING:
    from heegaard_genus.certificates.splitting import Splitting
    from heegaard_genus.pictures.diagrams.diagram import Diagram


def genus(
    manifold: object,
    method: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    cores: int = 1,
    *,
    short_certificates: bool = False,
) -> Result:
    """Prove bounds on the Heegaard genus of a closed orientable 3-manifold.

    Args:
        manifold: A Regina signature, a name such as "m003(-3,1)" or "L(7,2)", or a Regina or SnapPy
            object, which is left unchanged. docs/inputs.md lists the forms.
        method: "auto" tries the quick bounds, and then whatever may close the gap. "quick" stops
            after the quick bounds. "paper" and "gadget" are Burton and Thompson's two searches.
            "exhaustive" is a control, in which the complete search must find genus 2 itself.
        timeout: The limit in seconds. Loading libraries and compiling do not count.
        seed: The seed of the random choices.
        cores: How many processes share a long search. The result does not depend on it.
        short_certificates: Whether to go on, if a lower bound rests on the complete search, and
            look for a short certificate of the same bound. That has `timeout` seconds of its own.

    Returns:
        The bounds with their certificates. After a time-out or a crash, the result holds the
        bounds proved so far, and its `status` and `message` say what happened.

    Raises:
        InvalidManifold: The input cannot be read as a closed, connected, orientable 3-manifold.
        ValueError: Another argument is wrong.
        RuntimeError: No child process can be started to compute in.
        ArithmeticError: A short certificate contradicts the upper bound, which is a fault of ours.

    >>> from heegaard_genus import genus
    >>> genus("m003(-3,1)")
    <Result for 'm003(-3,1)': genus 2>
    >>> genus("L(7,2)").genus_certified
    1

    Where the bounds do not meet, nothing is certified:

    >>> result = genus("m207(-1,3)", method="quick")
    >>> result.genus_lower_bound, result.genus_upper_bound, result.genus_certified
    (2, 3, None)
    """
    return _computed(manifold, method, timeout, seed, cores, short_certificates, cusped=False)


def tunnel_number(
    manifold: object,
    method: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    cores: int = 1,
    *,
    short_certificates: bool = False,
) -> Result:
    """Prove bounds on the tunnel number and genus of a knot, a link or a cusped manifold.

    Args:
        manifold: Anything that `genus` takes, with some cusp left unfilled; or a name such as
            "11n_34", a PD code, a DT code, a braid, or a Spherogram or Regina link. docs/knots.md
            lists the forms.
        method: "auto", "quick" or "exhaustive", which mean what they do for `genus`.
        timeout: The limit in seconds. Loading libraries and compiling do not count.
        seed: The seed of the random choices.
        cores: How many processes share a long search. The result does not depend on it.
        short_certificates: Whether to go on, if a lower bound rests on the complete search, and
            look for a short certificate of the same bound. That has `timeout` seconds of its own.

    Returns:
        The bounds with their certificates. After a time-out or a crash, the result holds the
        bounds proved so far, and its `status` and `message` say what happened.

    Raises:
        InvalidManifold: The input cannot be read as a connected, orientable 3-manifold with cusps.
        ValueError: Another argument is wrong.
        RuntimeError: No child process can be started to compute in.
        ArithmeticError: A short certificate contradicts the upper bound, which is a fault of ours.

    >>> from heegaard_genus import tunnel_number
    >>> tunnel_number("4_1")
    <Result for '4_1': tunnel number 1, genus 2>
    >>> tunnel_number("4_1(5,1)")
    Traceback (most recent call last):
    heegaard_genus.errors.InvalidManifold: the manifold is closed, so it has no tunnel number...
    """
    return _computed(manifold, method, timeout, seed, cores, short_certificates, cusped=True)


def _computed(
    manifold: object,
    method: str,
    timeout: float,
    seed: int,
    cores: int,
    short_certificates: bool,
    cusped: bool,
) -> Result:
    """The manifold's row. It must have cusps if `cusped`, and must be closed otherwise."""
    method = known_method(method, cusped)
    seed = arguments.whole("seed", seed, 0)
    limits = Limits(timeout)
    name, text = describe(manifold)
    task = Task(
        manifold=text,
        name=name,
        method=method,
        seed=seed,
        closed=not cusped,
        cusped=cusped,
        identify=True,
        cores=arguments.whole("cores", cores, 1),
    )
    result = bound(task, limits)
    if result.status == "invalid":
        raise InvalidManifold(result.message)
    if short_certificates:
        result = _shortened(result, seed, limits)
    object.__setattr__(result, "_given", text)  # a Result is frozen
    return result


def _shortened(result: Result, seed: int, limits: Limits) -> Result:
    """The row with any short certificates that are found. A crash only gives a warning."""
    answer = shorten(result, seed, limits)
    if answer.contradiction:
        raise ArithmeticError(answer.contradiction)
    if answer.failure:
        message = f"looking for a short certificate failed: {answer.failure}"
        warnings.warn(message, RuntimeWarning, stacklevel=4)  # at the user's own call
    return answer.row


def verify(
    row: object,
    *,
    replay: bool = False,
    names: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
) -> bool:
    """Check that a row's certificates prove exactly its bounds, as `heegaard verify` does.

    The check runs in a child process, with at most 4 GB of memory. It does not cover the columns
    `volume`, `crossings` and `other_names`.

    Args:
        row: A `Result`, or one row of a table of any version: a pandas Series, a named tuple from
            `itertuples`, or a dict.
        replay: Whether to run each complete search again. A lower bound from such a search has no
            short proof, so otherwise the search is taken at its word.
        names: Whether to check also that the row's `name` is the manifold of its `isosig`. Only a
            name from SnapPy's tables can be checked.
        timeout: The limit in seconds.
        seed: The seed of the run that made the row. It only helps `names` to find a match.

    Returns:
        True if the row was checked whole. False if it passed every check that was made, but
        something was taken at its word: a search that was not replayed or, with `names`, a name
        that is not from SnapPy's tables. A row that fails never gives False: it raises.

    Raises:
        CertificateError: A certificate does not prove its bound, or the name was not matched.
        ValueError: There is nothing to check: the row has no bounds, or no certificates, or is not
            one whole row. CertificateError is a subclass, so catch that first.
        TimeoutError: The check reached the time limit, and so decided nothing.
        RuntimeError: The check crashed or reached the memory limit, and so decided nothing.

    >>> from heegaard_genus import genus, verify
    >>> verify(genus("m003(-3,1)"), names=True)
    True

    In a clone of the repository, with a row whose lower bound is from the complete search:

    >>> import pandas as pd
    >>> table = pd.read_parquet("results/published/genus.parquet")
    >>> row = table.query("lower_method == 'exhaustive'").iloc[0]
    >>> verify(row)
    False
    >>> verify(row, replay=True)
    True
    >>> verify(dict(row, genus_lower_bound=4, genus_upper_bound=4, genus_certified=4))
    Traceback (most recent call last):
    heegaard_genus.errors.CertificateError: the lower certificate proves 3, not 4
    """
    request = jobs.RowToVerify(
        rows.with_certificates(row),
        jobs.Searches.REPLAY if replay else jobs.Searches.TRUSTED,
        with_name=bool(names),
        seed=arguments.whole("seed", seed, 0),
    )
    outcome = supervise(jobs.verify, request, Limits(timeout))
    if outcome.status == "timeout":
        raise TimeoutError(f"the row is not verified: {outcome.message}")
    if outcome.status != "ok":
        raise RuntimeError(f"the row is not verified: {outcome.message}")
    finding: jobs.Finding = outcome.value
    if finding.fault is not None:
        raise CertificateError(finding.fault)
    return finding.tally[jobs.VERIFIED] > 0 and finding.tally[Match.LABEL] == 0


def explain(row: object) -> str:
    """A row's proof in words. This only reads the certificates; `verify` checks them.

    Args:
        row: A `Result`, or one row of a table, as for `verify`.

    Returns:
        The text of `Result.explain`: for each bound the argument and the certificate's data, and
        then what is taken on trust.

    Raises:
        CertificateError: A certificate cannot be read.
        ValueError: The row has no bounds, or no certificates, or is not one whole row.

    >>> import pandas as pd
    >>> from heegaard_genus import explain
    >>> table = pd.read_parquet("results/published/genus.parquet")  # in a clone
    >>> print(explain(table.iloc[0]))
    The manifold is that of the triangulation with Regina's signature ...
    The genus is at least 2, by a certificate of kind `homology`.
    ...
    >>> from heegaard_census import published
    >>> explain(published().iloc[0])
    Traceback (most recent call last):
    ValueError: this row has no certificates, as in published(): take it from a run's table...
    """
    return rows.with_certificates(row).explain()


def diagram(row: object, timeout: float = DEFAULT_TIMEOUT) -> Diagram:
    """A Heegaard diagram for a row's upper bound, with any cusps all on one side.

    Args:
        row: A `Result`, or one row of a table, as for `verify`.
        timeout: The limit in seconds.

    Returns:
        The diagram, which a notebook shows as a picture.

    Raises:
        ValueError: The row has no upper certificate, or no diagram was found in time.

    >>> import pandas as pd
    >>> from heegaard_genus import diagram
    >>> table = pd.read_parquet("results/published/genus.parquet")  # in a clone
    >>> diagram(table.iloc[0]).genus
    2
    """
    found, _picture = drawn(row, timeout)
    return found


def splitting(isosig: str, upper_certificate: str) -> Splitting:
    """The splitting behind a row's upper bound, as Regina objects. It is rebuilt, not checked.

    Regina's objects are made in the caller's process, so there is no time limit.

    Args:
        isosig: The row's column of that name.
        upper_certificate: The row's column of that name.

    Returns:
        A triangulation of the manifold, and a surface in it.

    Raises:
        ValueError: The certificate cannot be read, or does not fit the triangulation.

    >>> import pandas as pd
    >>> from heegaard_genus import splitting
    >>> row = pd.read_parquet("results/published/genus.parquet").iloc[0]  # in a clone
    >>> splitting(row.isosig, row.upper_certificate)
    A Heegaard surface of genus 2: .surface, in a .triangulation of ... tetrahedra
    """
    return Result(isosig=isosig, upper_certificate=upper_certificate).splitting()
