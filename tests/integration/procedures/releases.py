"""Earlier releases' jars, and a package that a test can turn into a later release.

released/ holds the Java sources of each released jar, and never changes. To add a release, run

    git archive --format=zip -o tests/integration/procedures/released/NAME.zip COMMIT:cypher/plugin

and add it to `JARS` in test_released_jars.py. protocol-1 is from 253ec98, protocol-2 from fc511a6.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from dcks_neo4j.database.server import NEO4J_5, java
from dcks_neo4j.solver import warm_up
from tests.pages import ROOT


def released_jar(name, version="0.1.0"):
    record = {"dcks/build.json": json.dumps({"version": version}).encode()}
    with tempfile.TemporaryDirectory() as folder:
        shutil.unpack_archive(Path(__file__).parent / "released" / f"{name}.zip", folder)
        sources = sorted(Path(folder).rglob("*.java"))
        return java.compiled(name, sources, NEO4J_5, record).read_bytes()


class PackageCopy:
    """The package laid out as a wheel installs it. `script` is a shell line that runs it."""

    def __init__(self, folder):
        warm_up()  # so that the copy has the compiled kernels too
        self.folder = folder / "dcks_neo4j"
        shutil.copytree(ROOT / "dcks_neo4j", self.folder)
        shutil.copytree(ROOT / "cypher", self.folder / "cypher")
        self.script = f'PYTHONPATH="{folder}" exec "{sys.executable}" "$@"'

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))
