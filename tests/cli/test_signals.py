import signal
import sys
import time

from tests.cli.support import dcks


class SignalledWhileFinalized:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)


def test_a_signal_that_python_swallows_still_stops_the_command(edges, monkeypatch):
    def search(*_):
        SignalledWhileFinalized()
        for _ in range(600):
            time.sleep(0.1)

    monkeypatch.setattr(sys, "unraisablehook", sys.unraisablehook)
    monkeypatch.setattr("dcks_neo4j.pipeline.find_in_graph", search)
    result = dcks("find", edges, "-k", 3)
    assert (result.exit_code, result.stderr) == (143, "Interrupted.\n")
