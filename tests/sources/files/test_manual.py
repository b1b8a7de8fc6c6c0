"""The examples of reading a file, in the guide and in docs/reference/files.md."""

from tests.cli.support import dcks, printed_json
from tests.pages import blocks, commands

GUIDE = "docs/guide/graph.md"


def test_the_examples_find_the_groups(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "payments.csv").write_text(blocks(GUIDE, "csv")[0])
    examples = commands(GUIDE, under="A file") + commands("docs/reference/files.md")
    groups = [printed_json(dcks(*command, "--json"))["subgraphs"][0] for command in examples]
    assert [(group["nodes"], group["weight"]) for group in groups] == [
        (["ana", "ben", "cleo"], 3),
        (["ben", "cleo", "dev"], 980),
        (["ben", "cleo", "dev"], 980),
    ]
