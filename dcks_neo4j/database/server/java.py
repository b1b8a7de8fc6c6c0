"""Keeps the jars of a throwaway server in the user's cache: Neo4j's, and our own.

Neo4j is GPL, so it is resolved from Maven Central when first needed and never bundled.
"""

import hashlib
import logging
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from platformdirs import user_cache_path

from . import jdk, plugin
from .base import NEO4J_5, NoServerError, is_calendar_version

log = logging.getLogger(__name__)

_HERE = Path(__file__).parent


def find_jdk(version: str) -> Path:
    """The home of a JDK that runs this version of Neo4j."""
    needed = _java_release(version)
    home = jdk.oldest(at_least=needed)
    if home is None:
        raise NoServerError(
            f"To run it without a container, install Maven and a JDK {needed} or later "
            "(set JAVA_HOME if it is in an unusual place)."
        )
    return home


def neo4j_libraries(version: str) -> Path:
    """A folder with the jars of Neo4j Community and all it depends on."""

    def download(folder: Path) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise NoServerError("To run it without a container, install Maven.")
        log.info("Downloading Neo4j %s with Maven, once", version)
        with tempfile.TemporaryDirectory() as project:
            shutil.copy(_HERE / "pom.xml", project)
            outcome = jdk.run(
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
    return compiled("launcher", [_HERE / "Launcher.java"], version)


def plugin_jar() -> Path:
    """The procedures. Compiled against Neo4j 5.26, the jar also runs on later versions."""
    return compiled("dcks", plugin.sources(), NEO4J_5, plugin.resources())


def compiled(
    name: str, sources: list[Path], version: str, resources: Mapping[str, bytes] | None = None
) -> Path:
    """A jar compiled against this version of Neo4j, and cached until its input changes."""

    def build(folder: Path) -> None:
        home, libraries = find_jdk(version), neo4j_libraries(version)
        log.info("Compiling %s", jar)
        content = jdk.build_jar(home, sources, libraries, _java_release(version), resources)
        (folder / jar).write_bytes(content)

    jar = f"{name}.jar"
    parts = [*(source.read_bytes() for source in sources), *(resources or {}).values()]
    digest = hashlib.sha256(b"".join(parts)).hexdigest()
    return _cached(f"{name}-{version}-{digest[:12]}", build) / jar


def _java_release(version: str) -> int:
    return 21 if is_calendar_version(version) else 17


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
