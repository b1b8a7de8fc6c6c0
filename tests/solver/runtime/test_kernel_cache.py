import os
import subprocess
import sys

import numba
import pytest

from dcks_neo4j.solver import warm_up
from dcks_neo4j.solver.runtime import compiled, kernel_cache

SCRIPT = """
import sys
from typing import Annotated, Any, NamedTuple
import numba
import numpy as np
from dcks_neo4j.solver.runtime import numba_internals
from dcks_neo4j.solver.runtime.compiled import Longs, helper, kernel, record

ITEM = record(count=np.int32)

class Both(NamedTuple):
    values: Longs
    items: Annotated[Any, ITEM]

@helper
def stepped(both: Both, at: int) -> int:
    return both.values[at] + both.items[at].count + {step}

@kernel
def first(both: Both) -> int:
    return stepped(both, 0)

{change}

def main():
    print(first(Both(np.ones(1, np.int64), np.zeros(1, ITEM))))
    print(len(first.dispatcher.stats.cache_hits))
"""


def run(folder, step=1, change=""):
    """The kernel's result and its cache hits, and the warnings."""
    (folder / "one.py").write_text(SCRIPT.format(step=step, change=change))
    done = subprocess.run(
        [sys.executable, "-B", "-c", "import one; one.main()"],
        cwd=folder,
        env={**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache")},
        capture_output=True,
        text=True,
        check=True,
        timeout=300,
    )
    return done.stdout.split(), done.stderr


def test_a_compile_is_announced_once_and_again_when_the_source_changes(tmp_path):
    runs = [run(tmp_path, step) for step in (1, 1, 2)]
    assert [printed for printed, _ in runs] == [["2", "0"], ["2", "1"], ["3", "0"]]
    assert ["Compiling" in warnings for _, warnings in runs] == [True, False, True]


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(
            "del numba.core.caching.UserProvidedCacheLocator, sys.modules[numba_internals.__name__]"
            ", sys.modules[numba_internals.__package__].numba_internals",
            id="a class is gone",
        ),
        pytest.param("numba_internals._KERNEL_OPTIONS['gone'] = True", id="an option is gone"),
    ],
)
def test_a_numba_whose_internals_changed_still_runs_the_kernels(tmp_path, change):
    printed, warnings = run(tmp_path, change=change)
    assert printed == ["2", "0"]
    assert "install an earlier numba" in warnings


def test_the_installed_numba_needs_no_fallback():
    """A kernel that allocates would also end up there, and slow every other one down."""
    warm_up()
    assert {each.dispatcher.targetoptions["_nrt"] for each in compiled._functions} == {False}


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
    folder = kernel_cache.choose_folder([__file__], "target")
    assert folder.parent == open_place
    kernel_cache.mark_complete(locked / folder.name)
    assert kernel_cache.choose_folder([__file__], "target") == locked / folder.name


def test_other_users_of_numba_keep_their_own_cache():
    warm_up()
    assert not numba.config.CACHE_LOCATOR_CLASSES


@pytest.mark.parametrize(("ending", "cache_hits"), [("", "1"), ("sys.exit(1)", "0")])
def test_a_second_process_compiles_its_share_or_the_first_does(tmp_path, ending, cache_hits):
    program = (
        f"import sys, pathlib, one\n{ending}\n"
        "one.compiled.compile_second_share(pathlib.Path(sys.argv[1]))"
    )
    change = (
        "from dcks_neo4j.solver.runtime import compiled, second_process\n"
        "compiled._SECOND_SHARE = frozenset(['one'])\n"
        f"second_process.usable_processors, second_process._PROGRAM = lambda: 2, {program!r}"
    )
    assert run(tmp_path, change=change)[0] == ["2", cache_hits]
