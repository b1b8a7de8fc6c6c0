"""Runs `dcks plugin install`, and says what it did."""

import sys
from pathlib import Path

from ..model.version import VERSION
from ..procedures.install.plan import InstallPlan, plan_install
from .console import progress, say


def install(home: Path, *, dry_run: bool) -> None:
    with progress():
        plan = plan_install(home)
        # Worded first, because afterwards every file exists.
        changes = [_change(plan, path, dry_run) for path in plan.contents]
        if not dry_run:
            plan.carry_out()
    print(f"Plugin {VERSION} for Neo4j {plan.home.version}, using {sys.executable}")
    if plan.jar not in plan.contents:
        print(f"  {plan.jar} is up to date")
    for change in changes:
        print(f"  {change}")
    for_user = f" for the user {plan.user.name}" if plan.user else ""
    if dry_run:
        print(f"  Would compile the solver{for_user}")
        print("This was a dry run: nothing was changed.")
    else:
        print(f"  The solver is compiled{for_user}")
        unless = "" if changes else ", if you have not done so since it was installed"
        print(f"Restart Neo4j to load the plugin{unless}.")
    for warning in plan.warnings:
        say(warning)


def _change(plan: InstallPlan, path: Path, dry_run: bool) -> str:
    if plan.contents[path] is None:
        would, did, what = "remove", "Removed", f"{path}, another copy of the plugin"
    elif path != plan.jar:
        would, did, what = "point", "Pointed", f"-Ddcks.python in {path} at this Python"
    elif path.exists():
        would, did, what = "replace", "Replaced", str(path)
    else:
        would, did, what = "create", "Created", str(path)
    return f"Would {would} {what}" if dry_run else f"{did} {what}"
