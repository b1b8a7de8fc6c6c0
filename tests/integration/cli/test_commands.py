import pytest

from dcks_neo4j import pipeline
from tests.cli.support import assert_refused, printed_json
from tests.integration.cli.graphs import CLIQUE, TRIANGLE, everything, labelled, load_friends


@pytest.fixture(autouse=True)
def friends(cypher):
    load_friends(cypher)


def first_group(result):
    return sorted(printed_json(result)["subgraphs"][0]["nodes"])


def test_find_shows_members_by_name_and_changes_nothing(dcks, cypher):
    before = everything(cypher)
    result = dcks("find", "-k", 4, "--label", "Person", "--type", "KNOWS")
    assert (result.exit_code, result.stderr) == (0, "")
    assert all(name in result.stdout for name in CLIQUE)
    assert everything(cypher) == before


def test_a_query_takes_parameters(dcks):
    query = "MATCH (a)-[r]->(b) WHERE r.calls > $least RETURN a.name AS source, b.name AS target"
    assert first_group(dcks("find", "-k", 3, "--query", query, "--param", "least=5", "--json")) == (
        TRIANGLE
    )


def test_include_finds_a_node_by_an_integer_key(dcks):
    assert first_group(dcks("find", "-k", 3, "--key", "number", "--include", 8, "--json")) == [
        6,
        7,
        8,
    ]


def test_write_then_clear_leaves_the_database_as_it_was(dcks, cypher):
    before = everything(cypher)
    flags = "--write-label", "Core"
    assert dcks("write", "-k", 4, "--top", 2, *flags, "--write-property", "rank").exit_code == 0
    ranks = cypher("MATCH (n:Core) WITH n ORDER BY n.name RETURN collect(n.rank) AS ranks")
    assert ranks == [{"ranks": [1] * 4 + [2] * 4}]
    assert printed_json(dcks("clear", *flags, "--json")) == {"label": "Core", "cleared": 8}
    assert everything(cypher) == before
    assert "Nothing to clear" in dcks("clear", *flags).stdout


def test_a_dry_run_shows_who_would_join_and_leave(dcks, cypher):
    dcks("write", "-k", 4, "--write-label", "Core")
    before = everything(cypher)
    result = dcks("write", "-k", 3, "--weight", "calls", "--write-label", "Core", "--dry-run")
    assert all(name in result.stdout for name in CLIQUE + TRIANGLE)
    assert everything(cypher) == before


def test_a_profile_pulls_once(dcks, monkeypatch):
    pulls, pull = [], pipeline.pull
    monkeypatch.setattr(pipeline, "pull", lambda *given: pulls.append(1) or pull(*given))
    result = dcks("profile", "-k", "2..6")
    assert (result.exit_code, len(pulls)) == (0, 1)


def test_an_env_file_is_enough(dcks, server, tmp_path):
    path = tmp_path / "aura.txt"
    path.write_text("".join(f"{name}={value}\n" for name, value in server.environment().items()))
    result = dcks("find", "-k", 4, "--key", "name", "--json", "--env-file", path, env={})
    assert first_group(result) == CLIQUE


@pytest.mark.parametrize(
    ("arguments", "exit_code", "phrase"),
    [
        ("-k 0", 2, "positive integer"),
        ("-k 10", 3, "9"),
        ("-k 3 --label person", 2, "'Person'"),
        ("-k 3 --label Lonely", 2, "empty"),
        ("-k 3 --weight debt --default-weight 1", 2, "negative"),
        ("-k 3 --include nobody", 2, "nobody"),
        ("-k 3 --write-label Person", 2, "Person"),
        ("-k 3 --write-property name", 2, "name"),
        ("-k 3 --database nowhere", 4, "nowhere"),
    ],
)
def test_a_refused_write_leaves_the_old_result(dcks, cypher, arguments, exit_code, phrase):
    cypher("MATCH ({name: 'max'})-[r]->() SET r.debt = -1 CREATE (:Lonely)")
    dcks("write", "-k", 4, "--write-label", "Core")
    before = everything(cypher)
    assert_refused(dcks("write", "--write-label", "Core", *arguments.split()), exit_code, phrase)
    assert everything(cypher) == before


def test_a_wrong_password_is_named_but_not_shown(dcks, server):
    result = dcks("find", "-k", 3, env=server.environment() | {"NEO4J_PASSWORD": "hunter2"})
    assert_refused(result, 4, "password")
    assert "hunter2" not in result.output


def test_a_label_that_is_not_ours_is_refused_before_the_search(dcks, monkeypatch):
    monkeypatch.setattr(pipeline, "solve", lambda *_, **__: pytest.fail("It searched."))
    assert_refused(dcks("write", "-k", 3, "--write-label", "Person"), 2, "Person")


@pytest.fixture
def deleting_a_member(cypher, monkeypatch):
    """Makes someone delete a member of the answer during each of the first searches."""

    def arrange(times):
        solve, victims = pipeline.solve, []

        def solve_then_delete(*given, **options):
            solution = solve(*given, **options)
            if len(victims) < times:
                victims.append(min(solution.groups[0].nodes))
                cypher("MATCH (n {name: $name}) DETACH DELETE n", name=victims[-1])
            return solution

        monkeypatch.setattr(pipeline, "solve", solve_then_delete)
        return victims

    return arrange


def test_a_write_starts_again_when_the_group_changes(dcks, cypher, deleting_a_member):
    deleting_a_member(times=1)
    result = dcks("write", "-k", 4, "--key", "name", "--write-label", "Core", "--json")
    assert "Starting again" in result.stderr
    assert len(labelled(cypher, "Core")) == 4
    assert labelled(cypher, "Core") == first_group(result)


def test_a_write_gives_up_on_a_group_that_keeps_changing(dcks, cypher, deleting_a_member):
    victims = deleting_a_member(times=99)
    assert_refused(dcks("write", "-k", 2, "--key", "name", "--write-label", "Core"), 4)
    assert len(victims) == pipeline.ATTEMPTS
    assert labelled(cypher, "Core") == []


def test_the_sample_is_not_loaded_over_other_data(dcks, cypher):
    before = everything(cypher)
    assert_refused(dcks("demo", "--load"), 2, "already holds 9 nodes")
    assert everything(cypher) == before
