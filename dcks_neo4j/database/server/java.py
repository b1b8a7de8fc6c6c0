"""Finds a JDK, and keeps Neo4j's jars and our own in the user's cache.

Neo4j is GPL, so it is resolved from Maven Central when first needed and never bundled.
"""

import hashlib
import logging
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from glob import glob
from pathlib import Path

from platformdirs import user_cache_path

from ...errors import DcksError
from ..statements import CYPHER_FOLDER
from .base import NEO4J_5, NoServerError, is_calendar_version

log = logging.getLogger(__name__)

_HERE = Path(__file__).parent
_USUAL_JDK_HOMES = (
    "/usr/lib/jvm/*",
    "/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "/opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    "~/.sdkman/candidates/java/*",
    "~/.jdks/*",
)


def find_jdk(version: str) -> Path:
    """The home of the oldest JDK that runs this Neo4j: the likeliest to be one it supports."""
    needed = 21 if is_calendar_version(version) else 17
    releases = {home: _release(home) for home in _jdk_homes()}
    suitable = [home for home, release in releases.items() if release >= needed]
    if not suitable:
        raise NoServerError(
            f"To run it without a container, install Maven and a JDK {needed} or later "
            "(set JAVA_HOME if it is in an unusual place)."
        )
    return min(suitable, key=releases.__getitem__)


def neo4j_libraries(version: str) -> Path:
    """A folder with the jars of Neo4j Community and all it depends on."""

    def download(folder: Path) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise NoServerError("To run it without a container, install Maven.")
        log.info("Downloading Neo4j %s with Maven, once", version)
        with tempfile.TemporaryDirectory() as project:
            shutil.copy(_HERE / "pom.xml", project)
            outcome = _run(
                *(maven, "--batch-mode", "--quiet", "--strict-checksums", "--file", project),
                *(f"-Dneo4j.version={version}", f"-DoutputDirectory={folder}"),
                "dependency:copy-dependencies",
                JAVA_HOME=str(find_jdk(version)),
            )
        if outcome.returncode:
            errors = re.findall(r"\[ERROR\] (.+)", outcome.stdout) or [outcome.stdout.strip()]
            raise NoServerError(f"Maven could not download Neo4j {version}: {errors[0]}")

    return _cached(f"neo4j-{version}", download)


def launcher_jar(version: str) -> Path:
    return _compiled("launcher", [_HERE / "Launcher.java"], version)


def plugin_jar() -> Path:
    """The procedures. Compiled against the oldest Neo4j supported, one jar serves them all."""
    return _compiled("dcks", sorted((CYPHER_FOLDER / "plugin").rglob("*.java")), NEO4J_5)


def _compiled(name: str, sources: list[Path], version: str) -> Path:
    def build(folder: Path) -> None:
        tools, libraries = find_jdk(version) / "bin", neo4j_libraries(version)
        log.info("Compiling %s.jar", name)
        with tempfile.TemporaryDirectory() as classes:
            outcome = _run(
                tools / "javac",
                *("-J-XX:TieredStopAtLevel=1", "-proc:none", "-encoding", "UTF-8"),
                *("--release", "21" if is_calendar_version(version) else "17"),
                *("-classpath", str(libraries / "*"), "-d", classes),
                *sources,
            )
            if outcome.returncode:
                raise DcksError(f"Could not compile {name}.jar:\n{outcome.stdout}")
            Path(shutil.make_archive(str(folder / name), "zip", classes)).rename(folder / jar)

    jar = f"{name}.jar"
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    return _cached(f"{name}-{version}-{digest[:12]}", build) / jar


def _cached(name: str, fill: Callable[[Path], None]) -> Path:
    """A folder in the cache that appears whole or not at all, whoever else is filling it."""
    folder = user_cache_path("dcks-neo4j") / "server" / name
    if folder.is_dir():
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(prefix=f".{name}-", dir=folder.parent))
    except OSError as error:
        raise NoServerError(
            f"The cache {folder.parent} cannot be written ({error.strerror}). "
            "Set XDG_CACHE_HOME to a folder that can."
        ) from None
    try:
        fill(draft)
        draft.rename(folder)
    except OSError:
        if not folder.is_dir():
            raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return folder


def _run(*command: str | Path, **variables: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        command,
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def _jdk_homes() -> Iterator[Path]:
    if home := os.environ.get("JAVA_HOME"):
        yield Path(home)
    if compiler := shutil.which("javac"):
        yield Path(compiler).resolve().parents[1]
    for pattern in _USUAL_JDK_HOMES:
        yield from map(Path, sorted(glob(os.path.expanduser(pattern))))


def _release(home: Path) -> int:
    """The JDK's major version, or 0 for anything that cannot compile."""
    if not shutil.which("javac", path=home / "bin") or not (home / "release").is_file():
        return 0
    found = re.search(r'^JAVA_VERSION="(\d+)', (home / "release").read_text(), re.MULTILINE)
    return int(found[1]) if found else 0
