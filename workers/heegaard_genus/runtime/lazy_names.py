"""Public names that are imported on first use, so that importing their package is quick."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any


def hooks_for(
    package: str, module_of: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`, given the module within it that holds each name."""

    def attribute(name: str) -> Any:
        """Python calls this for a name that the package does not hold."""
        if name not in module_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{module_of[name]}"), name)

    def names() -> list[str]:
        """The package's names, for `help` and for completion in a notebook."""
        return sorted({*vars(sys.modules[package]), *module_of})

    return attribute, names
