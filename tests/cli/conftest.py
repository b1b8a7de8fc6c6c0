import socket

import pytest

# The clique a-d, the heavier triangle x-z, and a path between them.
EDGES = """source,target,amount
a,b,1\na,c,1\na,d,1\nb,c,1\nb,d,1\nc,d,1
d,m,1\nm,n,1\nn,x,1
x,y,10\ny,z,10\nx,z,10
"""


@pytest.fixture
def edges(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text(EDGES)
    return path


@pytest.fixture(autouse=True)
def closed_port(monkeypatch):
    """Points NEO4J_URI at a port that this test holds and nothing listens on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        uri = f"bolt://127.0.0.1:{held.getsockname()[1]}"
        monkeypatch.setenv("NEO4J_URI", uri)
        monkeypatch.setenv("NEO4J_PASSWORD", "not-for-your-eyes")
        yield uri
