"""Works out what an installation changes, and then makes those changes.

The path of Python is recorded inside the jar, so neo4j.conf needs no new line.
"""

import logging
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from ...database.server import jdk, plugin
from ...errors import DcksError, InputError
from . import changes, python
from .home import Neo4jHome

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class InstallPlan:
    """`contents` has the new content of each file that changes, or None for one to remove."""

    home: Neo4jHome
    jar: Path
    contents: dict[Path, bytes | None]
    user: python.Account | None
    warnings: list[str]

    def carry_out(self) -> None:
        log.info("Compiling the solver, which takes about half a minute the first time")
        python.compile_kernels(self.user)
        changes.apply(self.contents)


def plan_install(folder: Path) -> InstallPlan:
    """Check all that can be checked and build the jar, without changing anything."""
    home = Neo4jHome.at(folder)
    compiler = _compiler(home)
    jar = home.plugins / "dcks.jar"
    contents: dict[Path, bytes | None] = {old: None for old in _plugin_jars(home) if old != jar}
    if edited := home.conf.pointed_at(sys.executable):
        contents[home.conf.path.resolve()] = edited

    log.info("Building the plugin against Neo4j %s", home.version)
    record = plugin.resources(python=sys.executable, kernels=python.kernels_folder())
    built = jdk.build_jar(compiler, plugin.sources(), home.libraries, home.java_release, record)
    if not _holds(jar, built):
        contents = {jar: built, **contents}
    for path in contents:
        changes.require_writable(path)

    warnings = []
    user = python.other_user(home.data)
    if user and not python.can_act_as_others():
        warnings.append(
            f"Neo4j seems to run as {user.name}. To check that this user can run Python and has "
            f"the compiled solver, run:\n  {python.command_for(user)}"
        )
        user = None
    python.require_package(user)
    chosen = os.environ.get("DCKS_PYTHON")
    # By folder, since `python` and `python3` in one environment are the same.
    if chosen and Path(chosen).parent != Path(sys.executable).parent:
        warnings.append(
            f"DCKS_PYTHON is {chosen} here. If Neo4j has that variable too, remove it there: "
            "it overrides the Python recorded in the plugin."
        )
    return InstallPlan(home, jar, contents, user, warnings)


def _compiler(home: Neo4jHome) -> Path:
    needed = home.java_release
    if found := jdk.oldest(at_least=needed):
        return found
    newest = max(jdk.installed().values(), default=None)
    here = f"the newest here is {newest}" if newest else "none was found (a JRE cannot compile)"
    raise DcksError(
        f"Building the plugin for Neo4j {home.version} needs a JDK {needed} or later, and {here}. "
        f"Install one, such as with `apt install openjdk-{needed}-jdk-headless`, or set JAVA_HOME "
        "to the folder of one."
    )


def _plugin_jars(home: Neo4jHome) -> list[Path]:
    """The jars that hold these procedures, whatever they were named."""
    found = []
    for jar in sorted(home.plugins.glob("*.jar")):
        try:
            with ZipFile(jar) as archive:
                classes = [name for name in archive.namelist() if name.endswith(".class")]
        except (OSError, BadZipFile):
            continue
        if "dcks/Procedures.class" not in classes:
            continue
        if not all(name.startswith("dcks/") for name in classes):
            raise InputError(
                f"{jar} holds the dcks procedures together with other code, so it cannot simply "
                "be replaced. Take the folder dcks out of that jar, and run this again."
            )
        found.append(jar)
    return found


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False
