"""For `make lint`: no circle of imports, and no logic in a package's face."""

import ast
import graphlib
import sys
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]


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


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
