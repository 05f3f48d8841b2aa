"""Where a run computes: the keys of a configuration file, and their checks."""

from __future__ import annotations

import difflib
import os
import re
import sys
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PositiveInt,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_MEMORY

from ..console.terminal import say
from ..errors import CensusError
from .schedulers import SCHEDULERS, Scheduler

_WORKER_MEMORY = 200 * 10**6  # what a job's own Dask worker takes, beside its children
_LEAST_MEMORY_PER_CORE = 250 * 10**6  # with less, a job's memory was surely meant for each core
_SMALLEST_SIZE = 10**6  # bytes; anything smaller is taken for a mistake in its unit


def _size(value: object, info: ValidationInfo) -> int:
    """Return a size such as "4G" in bytes, or raise ValueError.

    Units are binary, as batch systems mean them, except for Dask's decimal "MB", "GB" and "TB".
    """
    from dask.utils import parse_bytes  # slow to import, and most runs give no size

    scheduler = info.data.get("scheduler")
    text = str(value).strip() if type(value) is int or isinstance(value, str) else ""
    if text.isdigit() and scheduler in SCHEDULERS and info.field_name == "memory":
        text += SCHEDULERS[scheduler].bare_memory  # elsewhere it could mean bytes or megabytes
    number, unit = re.fullmatch(r"(.*?)\s*([a-zA-Z]*)", text, re.S).groups()  # type: ignore[union-attr]
    if _is_binary_unit(unit, scheduler):
        unit = unit[0] + "iB"
    try:
        if unit and number[:1].isdigit() and (size := parse_bytes(number + unit)) >= _SMALLEST_SIZE:
            return size
    except (ValueError, OverflowError):
        pass
    raise ValueError(f'must be a size with its unit, such as "4G", not {value!r}')


def _is_binary_unit(unit: str, scheduler: str | None) -> bool:
    """Whether this batch system reads the unit as a power of 1024."""
    if scheduler == "sge":  # whose small letters are powers of 1000
        return bool(re.fullmatch("[KMGT]", unit))
    if scheduler in ("pbs", "moab") and re.fullmatch("[kmgt]b", unit):
        return True
    return bool(re.fullmatch("(?i)[KMGT]", unit))


def _line(value: str) -> str:
    """Accept one line of printable text."""
    if not value.strip() or not value.isprintable():
        raise ValueError("must be one line of text")
    return value


def _word(value: str) -> str:
    """Accept text that can stand in a directive. No two batch systems escape quotes alike."""
    if any(c in value for c in "'\"\\"):
        raise ValueError("cannot hold quotation marks or backslashes")
    return _line(value)


def _path(value: str) -> str:
    """Return the path as an absolute one, which means the same to a job in another folder."""
    return os.path.abspath(os.path.expanduser(_line(value)))


def _walltime(value: object, info: ValidationInfo) -> int | None:
    """Return a job's time limit in seconds, or None for no limit."""
    scheduler, text = info.data["scheduler"], str(value)
    if scheduler == "slurm" and text.lower() in ("unlimited", "infinite"):
        return None
    return SCHEDULERS[scheduler].seconds(text)


Size = Annotated[int, BeforeValidator(_size)]
Line = Annotated[str, AfterValidator(_line)]
Word = Annotated[str, AfterValidator(_word)]
FilePath = Annotated[str, AfterValidator(_path)]


class _Config(BaseModel):
    """The keys that every configuration has."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, validate_default=True)

    scheduler: str  # first, since it says how other values are spelt
    memory_limit: Size | None = None

    @property
    def memory_per_manifold(self) -> int:
        """The limit on the memory of one manifold's computation, in bytes."""
        return self.memory_limit or DEFAULT_MEMORY


class _Started(_Config):
    """The keys for a Dask scheduler that we start ourselves."""

    tls: bool = True
    dashboard_port: Annotated[int, Field(ge=0, le=65535)] = 0  # 0 takes any free port


class Local(_Started):
    """Worker processes on this machine."""

    scheduler: Literal["local"] = "local"
    workers: PositiveInt | None = None  # None means one for each core


class Batch(_Started):
    """Jobs submitted to a batch system."""

    scheduler: str  # a key of SCHEDULERS, as `load` makes sure
    jobs: PositiveInt = 1
    cores: PositiveInt = 1
    memory: Size
    walltime: Annotated[int | None, BeforeValidator(_walltime)] = Field("01:00:00")  # type: ignore[assignment]
    queue: Word | None = None
    account: Word | None = None
    resources: Word | None = None
    interface: Word | None = None
    scheduler_interface: Word | None = None
    setup: list[str] = []
    directives: list[Line] = []
    skip_directives: list[Line] = []
    python: Line = sys.executable
    key_directory: FilePath = "~/.cache/heegaard-census"
    log_directory: Annotated[FilePath, AfterValidator(_word)] = "~/.cache/heegaard-census/logs"

    @model_validator(mode="after")
    def _check_keys_together(self) -> Batch:
        """Refuse keys that are each valid, but do not suit each other or this batch system."""
        if given := sorted(self.model_fields_set.intersection(self.system.unused)):
            raise ValueError(f"{self.scheduler} has no use for {given[0]}; see `directives`")
        if self._memory_per_core < _LEAST_MEMORY_PER_CORE:
            raise ValueError("memory is for the whole job; allow about 1GB for each of its cores")
        for line in self.directives:
            if re.search(self.system.array, line):
                raise ValueError(
                    f"the directive {line!r} asks for an array, whose workers would share one "
                    "name; set `jobs` instead"
                )
        if (self.memory_limit or 0) > self.memory_per_manifold:
            say(
                f"memory_limit is lowered to {self.memory_per_manifold / 1e6:.0f} MB, to fit a job."
            )
        return self

    @property
    def system(self) -> Scheduler:
        """How the batch system spells things."""
        return SCHEDULERS[self.scheduler]

    @property
    def _memory_per_core(self) -> int:
        return (self.memory - _WORKER_MEMORY) // self.cores

    @property
    def memory_per_manifold(self) -> int:
        """One core's part by default, so that we stop one manifold before the job is stopped."""
        return min(self.memory_limit or self._memory_per_core, self.memory - _WORKER_MEMORY)


class Existing(_Config):
    """A Dask scheduler that is already running."""

    scheduler: Literal["existing"] = "existing"
    address: Line
    tls_ca_file: FilePath | None = None
    tls_cert: FilePath | None = None
    tls_key: FilePath | None = None


Config = Local | Batch | Existing

_CONFIG_CLASSES: dict[str, type[Config]] = {
    "local": Local,
    "existing": Existing,
    **dict.fromkeys(SCHEDULERS, Batch),
}


def load(
    path: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    address: str | None = None,
    memory_limit: str | None = None,
) -> Config:
    """Read a configuration file, if there is one; the arguments override it."""
    keys = {} if path is None else _read(Path(path))
    in_file = "" if path is None else f"{path}: "
    scheduler = keys.setdefault("scheduler", "local" if address is None else "existing")
    config_class = _CONFIG_CLASSES.get(scheduler) if isinstance(scheduler, str) else None
    if config_class is None:
        known = ", ".join(_CONFIG_CLASSES)
        raise CensusError(f"{in_file}scheduler must be one of {known}, not {scheduler!r}")
    if address is not None and config_class is not Existing:
        raise CensusError(
            f"{in_file}a scheduler's address cannot go with scheduler = {scheduler!r}"
        )
    if workers is not None and config_class is Existing:
        raise CensusError("the number of workers cannot be set for a running scheduler")
    try:
        workers = None if workers is None else arguments.whole("workers", workers, 1)
    except ValueError as error:
        raise CensusError(str(error)) from None
    overrides = {
        "jobs" if config_class is Batch else "workers": workers,
        "address": address,
        "memory_limit": memory_limit,
    }
    keys |= {key: value for key, value in overrides.items() if value is not None}
    try:
        return config_class.model_validate(keys)
    except ValidationError as error:
        faults = [_explain(fault, config_class, scheduler) for fault in error.errors()]
        raise CensusError(in_file + "; ".join(faults)) from None


def _read(path: Path) -> dict[str, Any]:
    """Return the keys of a TOML file, or raise CensusError."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        if text.lstrip().startswith("```"):
            raise CensusError(f"{path} begins with Markdown's fence; remove the lines with ```")
        return tomllib.loads(text)
    except CensusError:
        raise
    except OSError as error:
        raise CensusError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise CensusError(f"{path} is not a TOML file in UTF-8: {error}") from None


def _explain(fault: Any, config_class: type[Config], scheduler: str) -> str:
    """Put one of Pydantic's errors in words for the author of the file."""
    key = str(fault["loc"][0]) if fault["loc"] else ""
    if fault["type"] == "extra_forbidden":
        near = difflib.get_close_matches(key, config_class.model_fields, n=1)
        hint = f" (did you mean {near[0]!r}?)" if near else ""
        return f"unknown key {key!r} for scheduler = {scheduler!r}{hint}"
    if fault["type"] == "missing":
        return f"the key {key!r} is required"
    if fault["type"] == "value_error":
        return f"{key} {fault['ctx']['error']}".strip()
    return f"{key}: {fault['msg'].lower()}, not {fault['input']!r}"
