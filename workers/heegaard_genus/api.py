"""The genus or tunnel number of one manifold, from Python."""

from __future__ import annotations

from heegaard_genus.inputs.manifolds import describe
from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT, Limits
from heegaard_genus.tasks.bounding import bound
from heegaard_genus.tasks.task import Task, known_method

from .errors import InvalidManifold
from .result import Result


def genus(
    manifold: object,
    method: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    cores: int = 1,
) -> Result:
    """Prove bounds on the Heegaard genus of a closed orientable 3-manifold.

    `manifold` is a signature, a SnapPy name such as "m003(-3,1)", or a Regina or SnapPy object,
    which is left unchanged. After `timeout` seconds, or a crash, the result holds the bounds
    proved so far, and its `status` and `message` say what happened. A long search is shared
    between `cores` processes, with the same result.

    Raises InvalidManifold for any other input, and ValueError for a bad option.
    """
    return _result(manifold, method, timeout, seed, cores, cusped=False)


def tunnel_number(
    manifold: object,
    method: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    cores: int = 1,
) -> Result:
    """Prove bounds on the tunnel number and genus of a knot, a link or a cusped manifold.

    `manifold` is as for `genus`, with some cusp left unfilled; or a name such as "11n_34", a PD
    code, a DT code, a braid, or a Spherogram or Regina link. The rest is as for `genus`.
    """
    return _result(manifold, method, timeout, seed, cores, cusped=True)


def _result(
    manifold: object, method: str, timeout: float, seed: int, cores: int, cusped: bool
) -> Result:
    method, seed = known_method(method, cusped), arguments.whole("seed", seed, 0)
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
    object.__setattr__(result, "_given", text)
    return result
