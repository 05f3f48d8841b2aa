"""The files that `heegaard genus` and `heegaard tunnel` write about one manifold."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import click

from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.result import Result
from heegaard_genus.runtime.files import picture_format, replacing
from heegaard_genus.runtime.supervision.supervisor import StartUpError

from ..console.terminal import say, waiting
from .statuses import UNUSABLE

# Takes a row, a path and a time limit. Writes the file, and returns lines that tell the user so.
_Writer = Callable[[Result, Path, float], list[str]]


@dataclass(frozen=True)
class OutputFiles:
    """The path that was given to each of the options --save, --diagram and --tunnels, if any."""

    save: Path | None
    diagram: Path | None
    tunnels: Path | None

    def require_usable(self, manifold_count: int) -> None:
        """Raise click's error for a file that cannot be written, before any time is spent."""
        given = {"--save": self.save, "--diagram": self.diagram, "--tunnels": self.tunnels}
        option_by_file: dict[str, str] = {}
        for option, path in given.items():
            if path is None:
                continue
            if manifold_count > 1:
                raise click.UsageError(f"{option} takes one manifold at a time.")
            if not os.path.isdir(path.parent):
                fault = f"there is no folder {str(path.parent)!r}"
                raise click.BadParameter(fault, param_hint=option)
            if option != "--save":
                try:
                    picture_format(path)
                except ValueError as error:
                    raise click.BadParameter(str(error), param_hint=option) from None
            file = os.path.abspath(path)
            if file in option_by_file:
                raise click.UsageError(f"{option_by_file[file]} and {option} need a file each.")
            option_by_file[file] = option

    def write(self, result: Result, timeout: float) -> bool:
        """Write each file that was asked for. Returns False if the row lacks what one needs."""
        written = []
        if self.save is not None:
            lacking = f"there is no splitting to save in {self.save}"
            if result.isosig is None or result.upper_certificate is None:
                say(f"Error: {lacking}")
                written.append(False)
            else:
                written.append(_attempt(_save_splitting, result, self.save, timeout, lacking))
        for path, draw in ((self.diagram, _draw_diagram), (self.tunnels, _draw_tunnels)):
            if path is not None and result.status != "invalid":
                lacking = f"there is no diagram to draw in {path}"
                written.append(_attempt(draw, result, path, timeout, lacking))
        return all(written)


def _attempt(write: _Writer, result: Result, path: Path, timeout: float, lacking: str) -> bool:
    """Write one file, say how that went, and return whether it worked. A disk's fault exits."""
    try:
        news = write(result, path, timeout)
    except (ValueError, StartUpError) as error:
        say(f"Error: {lacking}: {error}")
        return False
    except OSError as error:
        say(f"Error: cannot write {path}: {error.strerror or error}")
        sys.exit(UNUSABLE)
    for line in news:
        say(line)
    return True


def _save_splitting(result: Result, path: Path, timeout: float) -> list[str]:
    with waiting("Rebuilding the splitting."):
        result.save(path, timeout)
    if result.upper_method == "cyclic":  # a lens space, whose Heegaard torus was not found
        return [f"Saved a stabilised splitting in {path}"]
    return [f"Saved the genus {result.genus_upper_bound} splitting in {path}"]


def _draw_diagram(result: Result, path: Path, timeout: float) -> list[str]:
    with waiting("Drawing the diagram."):
        diagram, picture = drawn(result, timeout, picture_format(path))
    with replacing(path) as file:
        file.write(picture)
    return [f"Drew a diagram of genus {diagram.genus} in {path}"]


def _draw_tunnels(result: Result, path: Path, timeout: float) -> list[str]:
    with waiting("Drawing the diagram."):
        system = result.tunnel_crossings(timeout)
        system.save(path, timeout)
    pd_code = [list(crossing) for crossing in system.pd_code]
    return [f"{system}. Drew it in {path}", f"PD: {pd_code}"]
