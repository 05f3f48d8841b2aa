"""Every example in a docstring runs, and every public name has a whole docstring."""

import dataclasses
import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import heegaard_census
import heegaard_genus

ROOT = Path(__file__).parents[1]
NOT_OURS = ["heegaard_census.Client"]  # Dask's class, imported in a way that works beside SnapPy


def modules_with_examples():
    for folder in (ROOT / "workers", ROOT / "pipeline"):
        for file in sorted(folder.glob("heegaard_*/**/*.py")):
            if ">>> " in file.read_text("utf-8"):
                parts = file.relative_to(folder).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


def public_objects():
    """What each package exports, and the public methods and properties of its classes, by name."""
    found = {}
    for package in (heegaard_genus, heegaard_census):
        for name in package.__all__:
            if (full_name := f"{package.__name__}.{name}") in NOT_OURS:
                continue
            found[full_name] = exported = getattr(package, name)
            for member, value in vars(exported).items() if inspect.isclass(exported) else ():
                is_code = inspect.isfunction(value) or isinstance(value, property | classmethod)
                if is_code and not member.startswith("_"):
                    found[f"{full_name}.{member}"] = getattr(exported, member)
    return found


PUBLIC = public_objects()


def section(docstring, heading):
    """The indented lines under a heading such as "Args:"."""
    found = re.search(rf"^{heading}:\n((?:    .*\n|\n)+)", docstring + "\n", re.MULTILINE)
    return found[1].strip("\n") if found else ""


def described(docstring, heading):
    """The names in a section's entries, which are like "name: words" or "one, two: words"."""
    entries = re.findall(r"^    (\w[\w, ]*): \S", section(docstring, heading), re.MULTILINE)
    return {name for entry in entries for name in entry.split(", ")}


def faults_of(public):
    """What the docstring lacks, or describes although it does not exist."""
    docstring = inspect.cleandoc(public.__doc__ or "")
    if not doctest.DocTestParser().get_examples(docstring):
        yield "no example"
    if dataclasses.is_dataclass(public):
        heading, names = "Attributes", {field.name for field in dataclasses.fields(public)}
    elif inspect.isclass(public):
        heading, names = "Attributes", set(getattr(public, "_fields", ()))
    elif isinstance(public, property):
        return
    else:
        signature = inspect.signature(public)
        heading, names = "Args", set(signature.parameters) - {"self"}
        if signature.return_annotation not in (None, "None") and not section(docstring, "Returns"):
            yield "no Returns"
        if re.search(r"^ +raise ", inspect.getsource(public), re.MULTILINE) and not section(
            docstring, "Raises"
        ):
            yield "no Raises"
    yield from sorted(names ^ described(docstring, heading))


@pytest.mark.parametrize("module", list(modules_with_examples()))
def test_the_examples_give_what_they_show(module, tmp_path, monkeypatch):
    (tmp_path / "results").symlink_to(ROOT / "results")
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.testmod(import_module(module), optionflags=flags, verbose=False)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_and_describes_every_parameter(name):
    assert list(faults_of(PUBLIC[name])) == []


def test_a_thin_docstring_is_noticed():
    def thin(kept, forgotten) -> int:
        """A sentence that mentions `forgotten`.

        Args:
            kept: It is described.
            renamed: It is no parameter.
        """
        raise ValueError

    assert list(faults_of(thin)) == [
        "no example",
        "no Returns",
        "no Raises",
        "forgotten",
        "renamed",
    ]
