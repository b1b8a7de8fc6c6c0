import pytest

from dcks_neo4j.model.description import Description
from dcks_neo4j.model.findings import Findings
from dcks_neo4j.options import Search
from dcks_neo4j.report.data import as_dict
from tests.cli.support import dcks
from tests.report.support import graph_of

PAIRS = "source,target\n" + "".join(f"a{at},b{at}\n" for at in range(30))
LOOPS = "source,target\n" + "".join(f"a{at},a{at}\n" for at in range(30))


@pytest.mark.parametrize(
    ("rows", "command", "fault"),
    [
        (PAIRS, "find", "is nothing but lone pairs"),
        (PAIRS, "find -k 2 --top 3", "is nothing but lone pairs"),
        (PAIRS, "find -k 2..5 --around a1", "is nothing but lone pairs"),
        (PAIRS, "profile -k 1..2", "is nothing but lone pairs"),
        (LOOPS, "find", "has no edges"),
    ],
    ids=range(5),
)
def test_an_implausible_graph_is_the_headline(tmp_path, rows, command, fault):
    (tmp_path / "edges.csv").write_text(rows)
    result = dcks(*command.split(), tmp_path / "edges.csv", "--html", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert result.stdout.startswith(f"The graph {fault}.\n"), result.output
    assert f"<h1>The graph {fault}</h1>" in page
    summary = result.stdout.partition("Note:")[0]
    assert "chance could explain it<" not in page
    assert "chance could" not in summary
    assert "random graph" not in summary


def test_the_note_on_an_implausible_graph_comes_first():
    notes = ["A guess.", "The graph is nothing but lone pairs. Check it.", "Advice."]
    findings = Findings(graph_of([("a", "b", 1)]), [], Description(), {}, [*notes], search=Search())
    assert as_dict(findings)["notes"] == [notes[1], notes[0], notes[2]]
