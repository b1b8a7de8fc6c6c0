import os
import re
import signal
import socket
from itertools import takewhile
from urllib.parse import urlsplit

import pytest

from tests.cli.support import dcks, printed_json, started


@pytest.mark.skipif(os.environ.get("DCKS_TEST_NEO4J") == "2026", reason="The demo runs Neo4j 5.")
def test_the_demo_gives_its_tour_and_keeps_its_server_until_ctrl_c():
    with started("demo", "--keep") as demo:
        tour = "".join(takewhile(lambda line: "another terminal" not in line, demo.stdout))
        assert "25 of the hidden ring's 25 accounts were found" in tour, demo.communicate()[1]
        assert "8 of the hidden ring's 8 accounts were found" in tour
        assert "12 of the hidden ring's 12 accounts were found" in tour
        read_back, called = tour.split("Read the label back")[1].split("CALL dcks.stream")
        for table in (read_back, called):
            assert len(re.findall(r"^ +\w+-\w+ +\d+", table, re.MULTILINE)) == 5

        exports = [next(demo.stdout).removeprefix("export ").strip() for _ in range(3)]
        settings = dict(export.split("=") for export in exports)
        found = printed_json(dcks("find", "-k", 25, "--label", "FraudRing", "--json", env=settings))
        assert found["graph"]["nodes"] == 25 + 14

        demo.send_signal(signal.SIGINT)
        assert demo.wait(120) == 0
    address = urlsplit(settings["NEO4J_URI"])
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((address.hostname, address.port))
