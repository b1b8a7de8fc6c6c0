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
    [
        (None, "Cannot read"),
        (b"A=1\n", "no Neo4j settings"),
        ("A=1\nNEO4J_PASSWORD=hunter2é".encode("cp1252"), "Line 2 .* UTF-8"),
        (b"A=1\n" + "NEO4J_PASSWORD=hunter2".encode("utf-16-le"), "Line 2 .* UTF-8"),
        (b"NEO4J_USER=me\nNEO4J_URI: bolt://hunter2", "line for NEO4J_URI that cannot be read"),
        (b"NEO4J_USER=me\nset NEO4J_URI=bolt://hunter2", "line for NEO4J_URI"),
        (b"NEO4J_USER=me\nNEO4J_PASSWORD='hunter2", "line for NEO4J_PASSWORD"),
        (b"NEO4J_AUTH=hunter2", "NEO4J_AUTH in the env-file .* must be user/password"),
        (b"NEO4J_URL=http://hunter2:7474", "Check NEO4J_URL in the env-file"),
    ],
)
def test_a_bad_env_file_is_explained(tmp_path, content, message):
    if content:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=message) as refusal:
        Connection.resolve(env_file=tmp_path / "file")
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [AURA_FILE, AURA_FILE.lstrip("\ufeff")], ids=["marked", "bare"])
def test_a_file_in_utf_16_is_read(env_file, text, encoding):
    expected = Connection.resolve(env_file=env_file)
    env_file.write_bytes(text.encode(encoding))
    assert Connection.resolve(env_file=env_file) == expected


@pytest.fixture
def resolve(env_file, monkeypatch):
    def resolve_with(lines, environment, **arguments):
        env_file.write_text("\n".join(lines.split()))
        for variable in environment.split():
            monkeypatch.setenv(*variable.split("="))
        return Connection.resolve(env_file=env_file if lines else None, **arguments)

    return resolve_with


@pytest.mark.parametrize(
    ("lines", "environment", "expected"),
    [
        ("NEO4J_URL=bolt://file", "NEO4J_URI=bolt://other", {"uri": "bolt://file"}),
        ("", "NEO4J_URL=bolt://url NEO4J_USER=me", {"uri": "bolt://url", "user": "me"}),
        ("", "NEO4J_URL=bolt://url NEO4J_URI=bolt://uri", {"uri": "bolt://uri"}),
        ("NEO4J_AUTH=me/a/b", "NEO4J_USER=you NEO4J_PASSWORD=c", {"user": "me", "password": "a/b"}),
        ("NEO4J_USER=you", "NEO4J_AUTH=me/a", {"user": "you", "password": "a"}),
        ("", "NEO4J_AUTH=me/a NEO4J_PASSWORD=b", {"password": "b"}),
        ("NEO4J_AUTH=none", "NEO4J_PASSWORD=b", {}),
        ("NEO4J_PASSWORD=a", "NEO4J_URI=bolt://uri", {"uri": "bolt://uri", "password": "a"}),
    ],
)
def test_the_common_spellings_stand_in_for_the_usual_ones(resolve, lines, environment, expected):
    assert resolve(lines, environment) == Connection(**expected)


@pytest.mark.parametrize(
    "line",
    [
        "NEO4J_HOST=file",
        "NEO4J_BOLT_URL=bolt://file",
        "NEO4J_UIR=file",
        "neo4j_uri=bolt://file",
        "$env:NEO4J_URI=bolt://file",
        "GRAPH=neo4j+s://file",
    ],
)
def test_a_files_server_is_never_passed_over_for_the_environments(resolve, line):
    lines, name = f"{line} NEO4J_USER=me", line.partition("=")[0]
    with pytest.raises(InputError, match="NEO4J_URI in the environment") as refusal:
        resolve(lines, "NEO4J_URI=bolt://other")
    assert str(refusal.value).startswith(name)
    assert resolve(lines, "", uri="bolt://flag").uri == "bolt://flag"


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("NEO4J_PASS", "NEO4J_PASSWORD"),
        ("NEO4J_PASWORD", "NEO4J_PASSWORD"),
        ("NEO4J_DB_PASSWORD", "NEO4J_PASSWORD"),
        ("NEO4J_USER_NAME", "NEO4J_USERNAME"),
        ("NEO4J_DB", "NEO4J_DATABASE"),
        ("NEO4J_HOST", "NEO4J_URI"),
    ],
)
def test_a_near_miss_is_named_unless_the_setting_is_there_too(resolve, caplog, name, meant):
    assert resolve(f"{name}=hunter2", f"{name}=hunter2") == Connection()
    assert [message.split()[0] for message in caplog.messages] == [name, name]
    assert f"in the environment is ignored. Did you mean {meant}?" in caplog.text
    assert "hunter2" not in caplog.text
    caplog.clear()
    resolve(f"{name}=hunter2 {meant}=bolt://host", "")
    assert caplog.messages == []


def test_the_servers_own_variables_are_no_near_misses(resolve, caplog):
    resolve("", "NEO4J_HOME=/a NEO4J_CONF=/b NEO4J_PLUGINS=[] NEO4J_server_bolt_enabled=true")
    assert caplog.messages == []


@pytest.mark.parametrize(
    "uri", ["bolt://me:hunter2@host", "http://host/hunter2", "bolt://me:hunter2", "hunter2:7687"]
)
def test_a_bad_uri_is_refused_without_being_shown(uri):
    with pytest.raises(InputError, match="URI must") as refusal:
        Connection(uri)
    assert "hunter2" not in str(refusal.value)


def test_printing_a_connection_leaves_the_password_out():
    assert "hunter2" not in repr(Connection(password="hunter2"))
