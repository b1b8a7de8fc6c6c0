"""The reference pages name every flag, key and event."""

import re

from typer.main import get_command

from dcks_neo4j.cli.commands import app
from dcks_neo4j.jobs.file import KEYS
from tests.pages import ROOT


def quoted_in(*pages):
    text = "".join((ROOT / "docs/reference" / page).read_text(encoding="utf-8") for page in pages)
    return set(re.findall(r"`([\w-]+)`", text))


def test_every_flag_is_documented():
    flags = {
        flag
        for command in get_command(app).commands.values()
        for parameter in command.params
        for flag in [*parameter.opts, *parameter.secondary_opts]
        if flag.startswith("-")
    }
    assert flags == {word for word in quoted_in("cli.md", "jobs.md") if re.match("-.", word)}


def test_every_job_key_is_documented():
    assert set(KEYS) <= quoted_in("jobs.md")


def test_every_event_is_documented():
    source = "".join(path.read_text() for path in (ROOT / "dcks_neo4j/jobs").glob("*.py"))
    events = set(re.findall(r'emit\(\s*"(\w+)"', source))
    assert len(events) > 10
    assert events <= quoted_in("jobs.md")
