"""The examples of docs/reference/files.md."""

from tests.cli.support import dcks, printed_json
from tests.pages import blocks, commands

PAGE = "docs/reference/files.md"


def test_the_examples_find_the_groups(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "payments.csv").write_text(blocks(PAGE, "csv")[0])
    reports = [printed_json(dcks(*command, "--json")) for command in commands(PAGE)]
    assert [report["subgraphs"][0]["weight"] for report in reports] == [3, 980, 980]
    for example in blocks(PAGE, "python"):
        exec(example, {})
