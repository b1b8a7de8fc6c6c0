"""The examples and the field tables of docs/reference/outputs.md."""

import json
import re

import pytest

from dcks_neo4j.report.data import as_dict
from tests.cli.support import dcks
from tests.pages import ROOT, blocks, commands
from tests.report.timed import bursts

PAGE = "docs/reference/outputs.md"


@pytest.fixture
def printed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "payments.csv").write_text(blocks("docs/guide/graph.md", "csv")[0])
    results = [dcks(*command) for command in commands(PAGE)]
    assert [result.exit_code for result in results] == [0, 0, 0, 0]
    return [result.stdout for result in results]


@pytest.mark.usefixtures("printed")
def test_the_files_are_as_shown(tmp_path):
    rows = (tmp_path / "members.csv").read_text().splitlines()
    assert [",".join(row.split(",")[:7]) for row in rows] == blocks(PAGE, "csv")[0].splitlines()
    assert len((tmp_path / "profile.csv").read_text().splitlines()) == 4
    assert "Densest group of 3 nodes" in (tmp_path / "report.html").read_text("utf-8")
    assert "Density against size" in (tmp_path / "profile.html").read_text("utf-8")


def test_every_json_field_is_documented(printed):
    documented = set(re.findall(r"`(\w+)`", (ROOT / PAGE).read_text("utf-8")))
    found, profile = json.loads(printed[1]), json.loads(printed[3])
    group = found["subgraphs"][0]
    parts = [found, found["graph"], group, group["members"][0], profile, profile["subgraphs"][0]]
    timed = as_dict(bursts())
    parts += [timed, timed["period"], timed["subgraphs"][0], timed["subgraphs"][0]["burst"]]
    assert {field for part in parts for field in part} <= documented
