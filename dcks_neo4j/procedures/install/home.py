"""Finds the parts of an installed Neo4j, starting from its home folder."""

import os
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from ...errors import InputError
from .conf import Neo4jConf

# The Debian and RPM packages spread a server over three folders.
_PACKAGE_HOME = Path("/var/lib/neo4j")
_PACKAGE_PROGRAMS = Path("/usr/share/neo4j")
_PACKAGE_CONF = Path("/etc/neo4j")

_KERNEL_JAR = "neo4j-kernel-[0-9]*.jar"
_CLASS_VERSION_OF_JAVA_0 = 44


@dataclass(frozen=True)
class Neo4jHome:
    conf: Neo4jConf
    libraries: Path
    plugins: Path
    data: Path
    version: str
    java_release: int

    @classmethod
    def at(cls, folder: Path) -> "Neo4jHome":
        home = Path(os.path.abspath(folder.expanduser()))
        if home == _PACKAGE_PROGRAMS and not (home / "conf").is_dir():
            home = _PACKAGE_HOME
        if not os.path.isdir(home):
            raise _not_a_home(home, "it is not a folder that you can open")
        conf = Neo4jConf.read(_conf_path(home))
        libraries = _directory(home, conf, "lib")
        if home == _PACKAGE_HOME and not libraries.is_dir():
            libraries = _PACKAGE_PROGRAMS / "lib"
        kernel = max(libraries.glob(_KERNEL_JAR), default=None)
        if kernel is None:
            raise _not_a_home(home, f"Neo4j's jars are not in {libraries}")
        version = kernel.stem.removeprefix("neo4j-kernel-")
        if version.startswith(("3.", "4.")):
            raise InputError(
                f"This is Neo4j {version}. The plugin needs 5.26 or later: upgrade it."
            )
        plugins, data = _directory(home, conf, "plugins"), _directory(home, conf, "data")
        return cls(conf, libraries, plugins, data, version, _java_release(kernel))


def _conf_path(home: Path) -> Path:
    if chosen := os.environ.get("NEO4J_CONF"):
        path = (home / chosen / "neo4j.conf").absolute()
        if not os.path.exists(path):
            raise InputError(
                f"NEO4J_CONF is set, but {path} cannot be found. Set it to the folder that "
                "holds this server's neo4j.conf, or unset it."
            )
        return path
    is_packaged = home == _PACKAGE_HOME and not os.path.exists(home / "conf" / "neo4j.conf")
    return (_PACKAGE_CONF if is_packaged else home / "conf") / "neo4j.conf"


def _directory(home: Path, conf: Neo4jConf, name: str) -> Path:
    value = conf.value(f"directories.{name}") or name
    if value.startswith("$("):
        raise InputError(
            f"{conf.path} sets server.directories.{name} by a command, which dcks does not run. "
            "Set NEO4J_CONF to a folder with a copy of the file that gives the path itself."
        )
    return home / value


def _java_release(jar: Path) -> int:
    """The Java release that the jar was compiled for. An older JDK cannot read it."""
    try:
        with ZipFile(jar) as archive:
            names = (name for name in archive.namelist() if name.startswith("org/"))
            header = archive.read(next(name for name in names if name.endswith(".class")))
    except (OSError, BadZipFile, StopIteration):
        raise InputError(f"{jar} is damaged, or you may not read it.") from None
    return int.from_bytes(header[6:8]) - _CLASS_VERSION_OF_JAVA_0


def _not_a_home(home: Path, reason: str) -> InputError:
    return InputError(
        f"{home} is not a Neo4j home: {reason}. Give the folder that holds Neo4j's lib and conf "
        f"folders, or {_PACKAGE_HOME} for the Debian and RPM packages."
    )
