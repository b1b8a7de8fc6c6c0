"""What import-linter cannot see: released imports, names, and circles through an `__init__`."""

import ast
import graphlib
import subprocess
import sys
from collections import Counter

import grimp

from tests.pages import ROOT

# All that the manuals, the images and the plugins of earlier releases import or run.
RELEASED = """
import dcks_neo4j.__main__, dcks_neo4j.database.server.__main__
import dcks_neo4j.procedures.__main__, dcks_neo4j.procedures.calls
from dcks_neo4j import DatabaseError, DcksError, InputError, NoSubgraphError
from dcks_neo4j import Graph, GroupChange, Groups, Projection, Subgraph, WriteSummary
from dcks_neo4j import dense_groups, densest_subgraph, densest_subgraphs, density_profile
from dcks_neo4j import clear, project, read_graph, write_back
from dcks_neo4j.cli import main
from dcks_neo4j.solver import warm_up
"""


def test_every_released_import_works():
    assert subprocess.run([sys.executable, "-c", RELEASED]).returncode == 0


def test_no_files_import_each_other_in_a_circle():
    graph = grimp.build_graph("dcks_neo4j", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("dcks_neo4j.model.graph") < order.index("dcks_neo4j.api")


def test_no_two_classes_have_one_name():
    names = Counter(
        node.name
        for path in (ROOT / "dcks_neo4j").rglob("*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert names["Subgraph"] == 1
    assert [name for name, count in names.items() if count > 1] == []
