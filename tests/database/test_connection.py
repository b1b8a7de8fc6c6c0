import pytest

from dcks_neo4j import InputError
from dcks_neo4j.database.connection import Connection

AURA_FILE = """\ufeff# Wait 60 seconds before connecting using these details\r
NEO4J_URI=neo4j+s://abc123.example.test\r
NEO4J_USERNAME=abc123\r
NEO4J_PASSWORD=pa${HOME}-ss#_word\r
NEO4J_DATABASE=abc123\r
AURA_INSTANCENAME=Free instance\r
"""


@pytest.fixture
def env_file(tmp_path):
    path = tmp_path / "credentials.txt"
    path.write_bytes(AURA_FILE.encode())
    return path


def test_the_default_is_the_home_database_of_a_local_server():
    assert Connection.resolve() == Connection("bolt://localhost:7687", "neo4j", None, None)


def test_an_aura_file_is_read_as_it_is(env_file):
    assert Connection.resolve(env_file=env_file) == Connection(
        "neo4j+s://abc123.example.test", "abc123", "pa${HOME}-ss#_word", "abc123"
    )


def test_arguments_beat_the_file_and_the_file_beats_the_environment(env_file, monkeypatch):
    monkeypatch.setenv("NEO4J_USERNAME", "from-environment")
    monkeypatch.setenv("NEO4J_DATABASE", "from-environment")
    connection = Connection.resolve(database="from-flag", env_file=env_file)
    assert (connection.user, connection.database) == ("abc123", "from-flag")
    assert Connection.resolve().user == "from-environment"


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "Cannot read"), (b"A=1\n", "no Neo4j settings"), ("A=1".encode("utf-16"), "UTF-8")],
)
def test_a_bad_env_file_is_explained(tmp_path, content, message):
    if content:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=message):
        Connection.resolve(env_file=tmp_path / "file")


@pytest.mark.parametrize(
    "uri", ["bolt://me:hunter2@host", "http://host/hunter2", "bolt://me:hunter2", "hunter2:7687"]
)
def test_a_bad_uri_is_refused_without_being_shown(uri):
    with pytest.raises(InputError, match="URI must") as refusal:
        Connection(uri)
    assert "hunter2" not in str(refusal.value)


def test_printing_a_connection_leaves_the_password_out():
    assert "hunter2" not in repr(Connection(password="hunter2"))
