"""Where the installer looks, and what it says when it cannot go on."""

from zipfile import ZipFile

import pytest

from dcks_neo4j.database.server import jdk
from dcks_neo4j.procedures.install import home as layouts
from dcks_neo4j.procedures.install.home import Neo4jHome
from tests.cli.support import assert_refused, dcks


def lay_out(libraries, conf=None, text="", version="5.26.30", java=17):
    libraries.mkdir(parents=True)
    with ZipFile(libraries / f"neo4j-kernel-{version}.jar", "w") as jar:
        jar.writestr("org/neo4j/A.class", b"\xca\xfe\xba\xbe\0\0" + (44 + java).to_bytes(2))
    if conf:
        conf.mkdir(parents=True)
        (conf / "neo4j.conf").write_text(text)


def test_an_archive_has_everything_in_its_home(tmp_path):
    lay_out(tmp_path / "lib", tmp_path / "conf", "#server.directories.plugins=x", "2026.08.1", 21)
    home = Neo4jHome.at(tmp_path)
    assert (home.plugins, home.version, home.java_release) == (
        tmp_path / "plugins",
        "2026.08.1",
        21,
    )


def test_neo4j_conf_names_the_configuration(tmp_path, monkeypatch):
    lay_out(tmp_path / "jars", tmp_path / "etc", "server.directories.lib=jars")
    monkeypatch.setenv("NEO4J_CONF", str(tmp_path / "etc"))
    assert Neo4jHome.at(tmp_path).libraries == tmp_path / "jars"
    monkeypatch.setenv("NEO4J_CONF", str(tmp_path / "typo"))
    assert_refused(dcks("plugin", "install", tmp_path), 2, "NEO4J_CONF is set", "typo")


@pytest.mark.parametrize("given", ["var", "usr"])
def test_a_debian_package_is_found_from_either_of_its_folders(tmp_path, monkeypatch, given):
    for name, folder in {"HOME": "var", "PROGRAMS": "usr", "CONF": "etc"}.items():
        monkeypatch.setattr(layouts, f"_PACKAGE_{name}", tmp_path / folder)
    (tmp_path / "var").mkdir()
    lay_out(tmp_path / "usr/lib", tmp_path / "etc", "server.directories.plugins=extra")
    home = Neo4jHome.at(tmp_path / given)
    assert (home.libraries, home.plugins) == (tmp_path / "usr/lib", tmp_path / "var/extra")


@pytest.mark.parametrize("name", [".", "missing"])
def test_another_folder_is_not_a_home(tmp_path, name):
    refused = dcks("plugin", "install", tmp_path / name)
    assert_refused(refused, 2, "is not a Neo4j home", "Give the folder that holds")


@pytest.mark.parametrize(
    ("layout", "phrase"),
    [
        ({"version": "4.4.40"}, "This is Neo4j 4.4.40"),
        ({"text": "server.directories.plugins=$(echo x)"}, "by a command"),
    ],
)
def test_a_server_that_cannot_be_served_is_refused(tmp_path, layout, phrase):
    lay_out(tmp_path / "lib", tmp_path / "conf", **layout)
    assert_refused(dcks("plugin", "install", tmp_path), 2, phrase)


@pytest.fixture
def only_java_home(tmp_path, monkeypatch):
    monkeypatch.setattr(jdk, "_USUAL_JDK_HOMES", ())
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("JAVA_HOME", str(tmp_path / "java"))
    (tmp_path / "java/bin").mkdir(parents=True)
    (tmp_path / "java/release").write_text('JAVA_VERSION="17.0.2"\n')
    return tmp_path / "java"


def test_a_jre_or_an_old_jdk_is_told_what_to_install(tmp_path, only_java_home):
    lay_out(tmp_path / "lib", java=21)
    cure = "openjdk-21-jdk-headless", "JAVA_HOME"
    assert_refused(dcks("plugin", "install", tmp_path), 1, "none was found", *cure)
    (only_java_home / "bin/javac").touch(0o755)
    assert_refused(dcks("plugin", "install", tmp_path), 1, "the newest here is 17", *cure)


def test_a_jar_that_holds_other_code_too_is_not_removed(tmp_path, only_java_home):
    (only_java_home / "bin/javac").touch(0o755)
    lay_out(tmp_path / "lib")
    (tmp_path / "plugins").mkdir()
    with ZipFile(tmp_path / "plugins/all.jar", "w") as jar:
        jar.writestr("dcks/Procedures.class", "")
        jar.writestr("company/Own.class", "")
    assert_refused(dcks("plugin", "install", tmp_path), 2, "all.jar", "other code")
