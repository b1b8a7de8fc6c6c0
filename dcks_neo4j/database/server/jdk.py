"""Finds a JDK on this machine, and compiles jars with it."""

import io
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from glob import glob
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ...errors import DcksError

_USUAL_JDK_HOMES = (
    "/usr/lib/jvm/*",
    "/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "/opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    "~/.sdkman/candidates/java/*",
    "~/.jdks/*",
)


def installed() -> dict[Path, int]:
    """The home of each JDK found, with its Java release, such as 17."""
    return {home: release for home in _jdk_homes() if (release := _release(home))}


def oldest(at_least: int) -> Path | None:
    """The oldest JDK that is new enough: the likeliest to be one that Neo4j supports."""
    suitable = {home: release for home, release in installed().items() if release >= at_least}
    return min(suitable, key=suitable.__getitem__, default=None)


def build_jar(
    home: Path,
    sources: Sequence[Path],
    libraries: Path,
    release: int,
    resources: Mapping[str, bytes] | None = None,
) -> bytes:
    """Compile `sources` against the jars in `libraries`. The same input gives the same bytes."""
    with tempfile.TemporaryDirectory() as classes:
        outcome = run(
            home / "bin" / "javac",
            *("-J-XX:TieredStopAtLevel=1", "-proc:none", "-encoding", "UTF-8"),
            *("--release", str(release), "-classpath", str(libraries / "*"), "-d", classes),
            *sources,
        )
        if outcome.returncode:
            raise DcksError(
                f"The JDK in {home} could not compile against the jars in {libraries}:\n"
                f"{outcome.stdout}"
            )
        entries = {
            file.relative_to(classes).as_posix(): file.read_bytes()
            for file in Path(classes).rglob("*.class")
        }
    jar = io.BytesIO()
    with ZipFile(jar, "w") as archive:
        for name, content in sorted({**entries, **(resources or {})}.items()):
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)  # ZipInfo has a fixed date
    return jar.getvalue()


def run(*command: str | Path, **variables: str) -> "subprocess.CompletedProcess[str]":
    """Run a Java tool, and collect all that it prints."""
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
