import json
import subprocess
import sys

import pytest

from dcks_neo4j.database.runner import StatementError
from dcks_neo4j.procedures.relay import Relay


class Script:
    """A channel whose answers are fixed, and that checks each is asked for first."""

    def __init__(self, *answers):
        self.answers, self.asked, self.answered = list(answers), [], 0

    def send(self, message):
        assert len(self.asked) == self.answered, "asked again before reading the last answer"
        self.asked.append(message["do"])
        self.statement = message.get("statement")

    def receive(self):
        self.answered += 1
        assert len(self.asked) == self.answered, "would wait for ever"
        return self.answers.pop(0)


def batch(*values, more):
    return {"rows": [[value] for value in values], "more": more}


def test_batches_make_one_stream():
    script = Script(batch(1, 2, more=True), batch(3, more=True), batch(more=False))
    assert list(Relay(script).run("")) == [[1], [2], [3]]
    assert script.asked == ["run", "more", "more"]


@pytest.mark.parametrize("options", ["", "CYPHER runtime=parallel "])
def test_a_statement_asks_for_the_runtime_that_works_in_any_transaction(options):
    script = Script(batch(more=False))
    Relay(script).run(f"{options}RETURN 1")
    assert script.statement == "CYPHER runtime=slotted RETURN 1"


def test_rows_of_an_abandoned_statement_never_reach_the_next():
    relay = Relay(Script(batch(1, more=True), batch(2, more=True), batch(9, more=False)))
    assert next(relay.run("")) == [1]
    assert list(relay.run("")) == [[9]]


def test_an_error_in_a_later_batch_is_not_taken_for_the_end():
    failure = {"rows": [[2]], "code": "Neo.X", "message": "/ by zero"}
    with pytest.raises(StatementError, match="by zero"):
        list(Relay(Script(batch(1, more=True), failure)).run(""))


def test_the_process_outlives_a_bad_call_and_ends_when_the_server_hangs_up():
    command = [sys.executable, "-m", "dcks_neo4j.procedures"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:

        def ask(**message):
            print(json.dumps(message), file=child.stdin, flush=True)
            return json.loads(child.stdout.readline())

        assert "k is required" in ask(procedure="profile", configuration=None)["error"]
        assert ask(protocol=2)["protocol"] == 2
        assert ask(procedure="stats", configuration={"k": 3})["do"] == "run"
        child.stdin.close()
        assert child.wait(30) == 0
