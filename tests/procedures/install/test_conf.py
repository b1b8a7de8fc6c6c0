from pathlib import Path

import pytest

from dcks_neo4j.procedures.install.conf import Neo4jConf

OPTIONS = "server.jvm.additional="


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("# server.directories.plugins=a", None),
        ("server.directories.plugins=\nother=b", ""),
        ("  server.directories.plugins = a b \r\nother=c", "a b"),
        ("dbms.directories.plugins:a", "a"),
        (r"server.directories.plugins=C\:\\caf\u00e9", "C:\\café"),
        ("server.directories.plugins=a/\\\n   b", "a/b"),
    ],
)
def test_values_are_read_as_java_reads_them(text, value):
    assert Neo4jConf(Path(), text).value("directories.plugins") == value


@pytest.mark.parametrize(
    "old", ["-Ddcks.python=/o", '"-Ddcks.python=/o d"', "-Ddcks.python='/o d'"]
)
def test_only_the_python_option_is_edited(tmp_path, old):
    def text(option):
        lines = f"# caf\xe9\r\n#{OPTIONS}{old}\r\n{OPTIONS}-Da=1 {option} -Db=2\r\n"
        return lines.encode("latin-1")

    (tmp_path / "neo4j.conf").write_bytes(text(old))
    conf = Neo4jConf.read(tmp_path / "neo4j.conf")
    assert conf.pointed_at("/new") == text("-Ddcks.python=/new")
    assert conf.pointed_at("/n w/é") == text('"-Ddcks.python=/n w/\\u00e9"')


@pytest.mark.parametrize("text", ["", f"{OPTIONS}-Da=1\n", f"{OPTIONS}-Ddcks.python=/new\n"])
def test_a_file_that_names_no_other_python_is_left_alone(text):
    assert Neo4jConf(Path(), text).pointed_at("/new") is None
