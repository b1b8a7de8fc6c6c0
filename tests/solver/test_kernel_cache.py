import os
import subprocess
import sys

import numba
import pytest

from dcks_neo4j.solver import warm_up
from dcks_neo4j.solver.runtime import kernel_cache

SCRIPT = """
from dcks_neo4j.solver.runtime.compiled import Longs, kernel, load_kernels
import numpy as np

@kernel
def first(values: Longs) -> int:
    return values[0] + {step}

load_kernels()
print(first(np.ones(1, np.int64)), len(first.stats.cache_hits))
"""


def test_a_compile_is_announced_once_and_again_when_the_source_changes(tmp_path):
    def run(step):
        (tmp_path / "one.py").write_text(SCRIPT.format(step=step))
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run(
            [sys.executable, tmp_path / "one.py"],
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )
        return done.stdout.split(), "Compiling" in done.stderr

    assert [run(1), run(1), run(2)] == [(["2", "0"], True), (["2", "1"], False), (["3", "0"], True)]


@pytest.fixture
def places(tmp_path, monkeypatch):
    """Two places, the first of which refuses writes, even to root."""
    locked, open_place = tmp_path / "locked", tmp_path / "open"
    real = kernel_cache.tempfile.TemporaryFile

    def refuse(dir):
        if dir.is_relative_to(locked):
            raise PermissionError(dir)
        return real(dir=dir)

    monkeypatch.setattr(kernel_cache.tempfile, "TemporaryFile", refuse)
    monkeypatch.setattr(kernel_cache, "_places", lambda: iter([locked, open_place]))
    return locked, open_place


def test_a_read_only_install_caches_elsewhere_unless_it_came_compiled(places):
    locked, open_place = places
    folder = kernel_cache.choose_folder([__file__])
    assert folder.parent == open_place
    kernel_cache.mark_complete(locked / folder.name)
    assert kernel_cache.choose_folder([__file__]) == locked / folder.name


def test_other_users_of_numba_keep_their_own_cache():
    warm_up()
    assert not numba.config.CACHE_LOCATOR_CLASSES
