import os
from pathlib import Path

import pytest

from dcks_neo4j.errors import DcksError
from dcks_neo4j.procedures.install import changes


@pytest.fixture
def contents(tmp_path):
    (tmp_path / "conf").write_bytes(b"before")
    (tmp_path / "conf").chmod(0o640)
    if os.geteuid() == 0:
        os.chown(tmp_path / "conf", 7474, 7474)
    (tmp_path / "old").write_bytes(b"old")
    return {tmp_path / "a/b/new": b"new", tmp_path / "old": None, tmp_path / "conf": b"after"}


def state(folder):
    return {
        path.relative_to(folder).as_posix(): (
            path.read_bytes() if path.is_file() else None,
            path.stat().st_mode & 0o777,
            path.stat().st_uid,
        )
        for path in folder.rglob("*")
    }


def test_a_file_keeps_its_owner_and_mode_and_a_new_one_is_readable_by_all(tmp_path, contents):
    owner, us = (tmp_path / "conf").stat().st_uid, os.geteuid()
    usual = os.umask(0o077)
    try:
        changes.apply(contents)
    finally:
        os.umask(usual)
    assert state(tmp_path) == {
        "a": (None, 0o755, us),
        "a/b": (None, 0o755, us),
        "a/b/new": (b"new", 0o644, us),
        "conf": (b"after", 0o640, owner),
    }


@pytest.mark.parametrize(
    ("trouble", "raised"), [(PermissionError, DcksError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_trouble_at_the_last_file_undoes_the_others(
    tmp_path, contents, monkeypatch, trouble, raised
):
    def replace(draft, target):
        if target.name == "conf":
            assert not (tmp_path / "old").exists()
            raise trouble
        os.replace(draft, target)

    before = state(tmp_path)
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(raised):
        changes.apply(contents)
    assert state(tmp_path) == before
