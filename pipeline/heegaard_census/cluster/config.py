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


def _size(value: object, info: ValidationInfo) -> int:
    """In bytes. Units are binary, as batch systems mean them, but for Dask's "MB", "GB", "TB"."""
    from dask.utils import parse_bytes  # slow to import, and most runs give no size

    scheduler = info.data.get("scheduler")
    text = str(value).strip() if type(value) is int or isinstance(value, str) else ""
    if text.isdigit() and scheduler in SCHEDULERS and info.field_name == "memory":
        text += SCHEDULERS[scheduler].bare_memory  # elsewhere it could mean bytes or megabytes
    number, unit = re.fullmatch(r"(.*?)\s*([a-zA-Z]*)", text, re.S).groups()  # type: ignore[union-attr]
    own = scheduler in ("pbs", "moab") and re.fullmatch("[kmgt]b", unit)
    if own or re.fullmatch("[KMGT]" if scheduler == "sge" else "(?i)[KMGT]", unit):
        unit = unit[0] + "iB"
    try:
        if unit and number[:1].isdigit() and (size := parse_bytes(number + unit)) >= 10**6:
            return size
    except (ValueError, OverflowError):
        pass
    raise ValueError(f'must be a size with its unit, such as "4G", not {value!r}')


def _line(value: str) -> str:
    if not value.strip() or not value.isprintable():
        raise ValueError("must be one line of text")
    return value


def _word(value: str) -> str:
    # Directives are read by the batch system, not a shell, and no two escape these alike.
    if any(c in value for c in "'\"\\"):
        raise ValueError("cannot hold quotation marks or backslashes")
    return _line(value)


def _path(value: str) -> str:
    return os.path.abspath(os.path.expanduser(_line(value)))


def _walltime(value: object, info: ValidationInfo) -> int | None:
    """In seconds, or None for no limit."""
    scheduler, text = info.data["scheduler"], str(value)
    if scheduler == "slurm" and text.lower() in ("unlimited", "infinite"):
        return None
    return SCHEDULERS[scheduler].seconds(text)


Size = Annotated[int, BeforeValidator(_size)]
Line = Annotated[str, AfterValidator(_line)]
Word = Annotated[str, AfterValidator(_word)]
FilePath = Annotated[str, AfterValidator(_path)]


class _Config(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, validate_default=True)

    scheduler: str  # first, since it says how other values are spelt
    memory_limit: Size | None = None

    @property
    def memory_per_manifold(self) -> int:
        """In bytes."""
        return self.memory_limit or DEFAULT_MEMORY


class _Started(_Config):
    tls: bool = True
    dashboard_port: Annotated[int, Field(ge=0, le=65535)] = 0


class Local(_Started):
    """Worker processes on this machine."""

    scheduler: Literal["local"] = "local"
    workers: PositiveInt | None = None  # one a core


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
    def _fits(self) -> Batch:
        if given := sorted(self.model_fields_set.intersection(self.system.unused)):
            raise ValueError(f"{self.scheduler} has no use for {given[0]}; see `directives`")
        if self._share < 250 * 10**6:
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
    def _share(self) -> int:
        return (self.memory - _WORKER_MEMORY) // self.cores

    @property
    def memory_per_manifold(self) -> int:
        """A core's share by default, so that we stop one manifold before the job is stopped."""
        return min(self.memory_limit or self._share, self.memory - _WORKER_MEMORY)


class Existing(_Config):
    """A Dask scheduler that is already running."""

    scheduler: Literal["existing"] = "existing"
    address: Line
    tls_ca_file: FilePath | None = None
    tls_cert: FilePath | None = None
    tls_key: FilePath | None = None


Config = Local | Batch | Existing

_KINDS: dict[str, type[Config]] = {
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
    where = "" if path is None else f"{path}: "
    scheduler = keys.setdefault("scheduler", "local" if address is None else "existing")
    kind = _KINDS.get(scheduler) if isinstance(scheduler, str) else None
    if kind is None:
        raise CensusError(f"{where}scheduler must be one of {', '.join(_KINDS)}, not {scheduler!r}")
    if address is not None and kind is not Existing:
        raise CensusError(f"{where}a scheduler's address cannot go with scheduler = {scheduler!r}")
    if workers is not None and kind is Existing:
        raise CensusError("the number of workers cannot be set for a running scheduler")
    try:
        workers = None if workers is None else arguments.whole("workers", workers, 1)
    except ValueError as error:
        raise CensusError(str(error)) from None
    overrides = {
        "jobs" if kind is Batch else "workers": workers,
        "address": address,
        "memory_limit": memory_limit,
    }
    keys |= {key: value for key, value in overrides.items() if value is not None}
    try:
        return kind.model_validate(keys)
    except ValidationError as error:
        faults = [_explain(fault, kind, scheduler) for fault in error.errors()]
        raise CensusError(where + "; ".join(faults)) from None


def _read(path: Path) -> dict[str, Any]:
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


def _explain(fault: Any, kind: type[Config], scheduler: str) -> str:
    key = str(fault["loc"][0]) if fault["loc"] else ""
    if fault["type"] == "extra_forbidden":
        near = difflib.get_close_matches(key, kind.model_fields, n=1)
        hint = f" (did you mean {near[0]!r}?)" if near else ""
        return f"unknown key {key!r} for scheduler = {scheduler!r}{hint}"
    if fault["type"] == "missing":
        return f"the key {key!r} is required"
    if fault["type"] == "value_error":
        return f"{key} {fault['ctx']['error']}".strip()
    return f"{key}: {fault['msg'].lower()}, not {fault['input']!r}"
