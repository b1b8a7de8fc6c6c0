import json
import os
import shutil
import subprocess

import pytest

from dcks_neo4j.procedures import snapshot
from dcks_neo4j.procedures.snapshot import Snapshot
from tests.integration.procedures.releases import PackageCopy


def rewrite_keeping_size_and_time(path):
    before = path.stat()
    while path.stat().st_ctime_ns == before.st_ctime_ns:  # the file system's clock is coarse
        path.write_text("new")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


CHANGES = {
    "a module is rewritten": lambda site: rewrite_keeping_size_and_time(site / "package/a/b.py"),
    "a module moves": lambda site: (site / "package/a/b.py").rename(site / "package/b.py"),
    "a statement changes": lambda site: (site / "cypher/c.cypher").write_text("longer"),
    "the package is gone": lambda site: shutil.rmtree(site / "package"),
    "a library is upgraded": lambda site: (site / "numba-99.dist-info").mkdir(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_an_upgrade_is_noticed_and_a_cache_is_not(tmp_path, monkeypatch, change):
    for name in ("package/a/b.py", "cypher/c.cypher"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(snapshot, "_PACKAGE", tmp_path / "package")
    monkeypatch.setattr(snapshot, "CYPHER_FOLDER", tmp_path / "cypher")
    monkeypatch.setattr(snapshot.sysconfig, "get_path", lambda name: tmp_path)
    taken = Snapshot()
    (tmp_path / "package/__pycache__").mkdir()
    (tmp_path / "package/__pycache__/b.pyc").touch()
    assert not taken.is_outdated()
    CHANGES[change](tmp_path)
    assert taken.is_outdated()


def test_a_call_that_an_upgrade_breaks_halfway_says_so(tmp_path):
    package = PackageCopy(tmp_path)
    command = ["sh", "-c", package.script, "sh", "-P", "-m", "dcks_neo4j.procedures"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as child:

        def ask(**message):
            print(json.dumps(message), file=child.stdin, flush=True)
            return child.stdout.readline()

        assert ask(protocol=2)
        shutil.rmtree(package.folder / "cypher")
        assert "was replaced during this call" in ask(procedure="stats", configuration={})
        assert ask(protocol=2) == ""
