"""Gets this Python ready for the server, which may run as another user."""

import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import DcksError, InputError
from ...model.version import VERSION

_IMPORT = "import dcks_neo4j.procedures.serving; print(dcks_neo4j.__version__)"
_COMPILE = "from dcks_neo4j.solver import warm_up; warm_up()"


@dataclass(frozen=True)
class Account:
    """A user of the operating system."""

    name: str
    uid: int
    gid: int
    home: str


def other_user(data: Path) -> Account | None:
    """The user that the server runs as, judged by who owns its data. None for root or for us."""
    if sys.platform == "win32" or not os.path.exists(data):
        return None
    import pwd

    status = data.stat()
    if status.st_uid in (0, os.geteuid()):
        return None
    try:
        entry = pwd.getpwuid(status.st_uid)
    except KeyError:  # a volume of a container may belong to a user without a name
        return Account(f"#{status.st_uid}", status.st_uid, status.st_gid, str(data))
    return Account(entry.pw_name, entry.pw_uid, entry.pw_gid, entry.pw_dir)


def can_act_as_others() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def kernels_folder() -> str | None:
    """The folder chosen for the compiled solver, if any. The server must be told of it."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return os.path.abspath(chosen) if chosen else None


def require_package(user: Account | None) -> None:
    """Check that `user`, or else we, can start this Python and import this package."""
    try:
        found = _run(_IMPORT, user, "-B")
        problem = "" if found == VERSION else f"it finds dcks-neo4j {found}, not {VERSION}"
    except DcksError as error:
        problem = str(error)
    if problem:
        server = f"Neo4j's user {user.name}" if user else "Neo4j"
        raise InputError(
            f"{server} cannot run this package with {sys.executable}: {problem}. Install it in a "
            "virtual environment that this user can read, such as /opt/dcks, made from a Python "
            "outside any home folder. Then run that environment's `dcks plugin install`."
        )


def compile_kernels(user: Account | None) -> None:
    """Compile the solver, so that the first call does not have to."""
    try:
        _run(_COMPILE, None)
        if user:
            # This only loads our result, unless that went to a cache that the user cannot read.
            _run(_COMPILE, user)
    except DcksError as error:
        raise DcksError(
            f"The solver could not be compiled, so the server was not changed: {error}"
        ) from None


def command_for(user: Account) -> str:
    """A shell command that does both the check and the compiling as `user`."""
    folder = kernels_folder()
    variables = ["env", f"NUMBA_CACHE_DIR={folder}"] if folder else []
    return shlex.join(["sudo", "-H", "-u", user.name, *variables, sys.executable, "-Pc", _COMPILE])


def _run(program: str, user: Account | None, *flags: str) -> str:
    """Run a program as the server would, and return what it prints."""
    # The server will not have this shell's PYTHONPATH.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    identity: dict[str, Any] = {}
    if user:
        # The user could read anything else in our environment, passwords included.
        variables = {"HOME": user.home, "PATH": os.defpath}
        groups = os.getgrouplist(user.name, user.gid)
        identity = {"user": user.uid, "group": user.gid, "extra_groups": groups}
    if folder := kernels_folder():
        variables["NUMBA_CACHE_DIR"] = folder
    try:
        outcome = subprocess.run(
            [sys.executable, "-P", *flags, "-c", program],
            env=variables,
            cwd=os.sep,
            umask=-1 if sys.platform == "win32" else 0o022,  # so that others can read the kernels
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            **identity,
        )
    except OSError as error:
        raise DcksError(error.strerror) from None
    if outcome.returncode:
        last_line = outcome.stderr.strip().rpartition("\n")[2]
        raise DcksError(last_line or f"Python ended with status {outcome.returncode}")
    return outcome.stdout.strip()
