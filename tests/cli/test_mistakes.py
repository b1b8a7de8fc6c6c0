import pytest

from tests.cli.support import assert_refused, dcks


@pytest.mark.parametrize("k", ["0", "-3", "2.5", "many", "", "1e3"])
def test_k_must_be_a_positive_integer(edges, k):
    assert_refused(dcks("find", edges, "-k", k), 2, "k must be a positive integer")


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        ("find FILE -k 9..3", "Write 3..9"),
        ("find -k 3 --bipartite", "cannot be used without a FILE"),
        ("find FILE --stable", "--stable"),
        ("clear --write-label L --stable", "--stable"),
        ("find FILE -k 3 --top 0", "--top should be greater than 0"),
        ("find FILE -k 3 --method best", "'portfolio'"),
        ("find FILE -k 3 --time-limit soon", "--time-limit should be a number"),
        ("find FILE -k 3 --time-limit nan", "--time-limit should be a finite number"),
        ("find FILE -k 3 --threads 0", "--threads"),
        ("find FILE -k 3 --aggregate max", "needs --weight"),
        ("find FILE -k 3 --weight amout", "amount"),
        ("find FILE -k 3 --include nobody", "nobody"),
        ("find FILE -k 3 --label A --type B", "--label, --type cannot be used with a FILE"),
        ("find FILE -k 3 --database other", "--database cannot be used with a FILE"),
        ("find FILE -k 3 --write-label L", "--write-label"),
        ("find FILE -k 3 --csv FILE", "overwrite the input"),
        ("find FILE -k 3 --csv out --html out", "same file"),
        ("find missing.csv -k 3", "missing.csv"),
        ("find -k 3 --no-header", "cannot be used without a FILE"),
        ("find -k 3 --query Q --label A", "cannot be combined with --label"),
        ("find -k 3 --query Q --param since", "NAME=VALUE"),
        ("find -k 3 --param since=1", "without --query"),
        ("find -k 3 --env-file missing.env", "missing.env"),
        ("write -k 3", "--write-label is required"),
        ("write FILE -k 3 --write-label L", "extra argument"),
        ("write -k 3 --write-label L --html missing/report.html", "folder does not exist"),
        ("write -k 3 --write-label L --csv .", "it is a folder"),
        ("clear", "--write-label is required"),
        ("clear --write-label L --dry-run", "--dry-run"),
        ("profile FILE", "-k is required"),
        ("profile FILE -k 10-20", "10..200"),
        ("profile FILE -k 2..4 --top 2", "--top"),
        ("demo --keep --load", "cannot be combined"),
        ("demo --user me", "without --load"),
        ("run missing.toml", "missing.toml"),
        ("worker missing.toml --no-schedule --no-requests", "nothing to do"),
    ],
)
def test_a_mistake_gets_one_message_before_any_connection(edges, monkeypatch, arguments, phrase):
    monkeypatch.chdir(edges.parent)
    before = edges.read_text()
    assert_refused(dcks(*arguments.replace("FILE", edges.name).split()), 2, phrase)
    assert edges.read_text() == before
    assert list(edges.parent.iterdir()) == [edges]


@pytest.mark.parametrize("weight", ["-1", "nan", "inf"])
def test_a_weight_must_be_finite_and_not_negative(edges, weight):
    edges.write_text(f"{edges.read_text()}a,z,{weight}\n")
    assert_refused(dcks("find", edges, "-k", 3, "--weight", "amount"), 2, "weight")


@pytest.mark.parametrize("flag", [["--password", "hunter2"], ["--password=hunter2"]])
def test_a_password_flag_is_refused_without_repeating_it(flag):
    result = dcks("find", "-k", 3, *flag)
    assert_refused(result, 2, "NEO4J_PASSWORD")
    assert "hunter2" not in result.output


def test_an_unreachable_server_is_exit_code_4(closed_port):
    result = dcks("find", "-k", 3)
    assert_refused(result, 4, closed_port)
    assert "not-for-your-eyes" not in result.output


@pytest.fixture
def broken_pipeline(monkeypatch):
    def fail(*_):
        raise RuntimeError("oh \x1b[31mno")

    monkeypatch.setattr("dcks_neo4j.pipeline.find_in_graph", fail)


@pytest.mark.usefixtures("broken_pipeline")
def test_a_bug_is_one_printable_line_unless_debugging(edges):
    result = dcks("find", edges, "-k", 3)
    assert result.exit_code == 1
    assert result.stderr.startswith("Error: Unexpected RuntimeError: oh \\x1b[31mno")
    with pytest.raises(RuntimeError):
        dcks("find", edges, "-k", 3, env={"DCKS_DEBUG": "1"})
