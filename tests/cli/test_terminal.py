import json
import os
import pty
import select
import signal

import pytest

from tests.cli.support import hard_edges, started


@pytest.fixture
def terminal():
    screen, device = pty.openpty()

    def read_until(text):
        shown = b""
        while text.encode() not in shown:
            assert select.select([screen], [], [], 120)[0], shown
            shown += os.read(screen, 4096)
        return shown.decode(errors="replace")

    def start(*arguments):
        return started(*arguments, stderr=device, env={"TERM": "xterm", "COLUMNS": "100"})

    yield start, read_until
    os.close(screen)
    os.close(device)


def test_progress_goes_to_the_terminal_and_json_to_the_pipe(terminal, edges):
    start, read_until = terminal
    with start("find", edges, "-k", 4, "--json") as process:
        assert json.load(process.stdout)["k"] == 4
        read_until("Searching 9 nodes")


@pytest.mark.parametrize(("sent", "exit_code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_ends_a_search_without_a_traceback(terminal, edges, sent, exit_code):
    start, read_until = terminal
    edges.write_text("".join(f"{one} {other}\n" for one, other in hard_edges()))
    with start("find", edges, "-k", 40, "--time-limit", 600) as process:
        read_until("Searching")
        process.send_signal(sent)
        assert process.wait(60) == exit_code
        assert "Traceback" not in read_until("Interrupted.")
