"""For `make lint`: no circle of imports, no logic in a package's face, no import of a test."""

import ast
import graphlib
import sys
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]


def imported_names(file):
    """The dotted name of everything that a file imports, at its top or in a function."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module or ''}.{alias.name}" for alias in node.names)


def faults():
    graph = grimp.build_graph("heegaard_census", "heegaard_genus", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        yield f"these import each other: {' <- '.join(error.args[1])}"
    for face in (*ROOT.glob("pipeline/**/__init__.py"), *ROOT.glob("workers/**/__init__.py")):
        logic = ast.FunctionDef | ast.ClassDef | ast.Call
        if any(isinstance(node, logic) for node in ast.walk(ast.parse(face.read_text()))):
            yield f"{face} holds logic"
    test_modules = {file.stem for file in ROOT.glob("tests/**/test_*.py")}
    for file in sorted(ROOT.glob("tests/**/*.py")):
        for name in imported_names(file):
            if test_modules.intersection(name.split(".")):
                yield f"{file} imports {name}: move what tests share into a support module"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
