"""Serves the plugin's calls, one after another, until the server ends.

{"protocol"}                        {"protocol", "version"}
{"procedure", "configuration"}      statements (see relay.py), then
                                    {"do": "finish", "rows" or "error"}
"""

import gc
import logging
import signal
from importlib.metadata import version

from .calls import outcome
from .channel import Channel
from .relay import Relay

# Changes whenever a message or a column does. cypher/plugin/dcks/Child.java has the same number.
PROTOCOL = 2


def serve(channel: Channel) -> None:
    greeting = {"protocol": PROTOCOL, "version": version("dcks-neo4j")}
    while True:
        message = channel.receive()
        if "protocol" in message:
            channel.send(greeting)
        else:
            ending = outcome(message["procedure"], message["configuration"], Relay(channel))
            channel.send({"do": "finish", **ending})


if __name__ == "__main__":
    # Ctrl-C on `neo4j console` reaches this process too. It ends with the server, not before.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.basicConfig(format="%(message)s")
    gc.freeze()  # spares every call a walk through the imported libraries
    serve(Channel.to_parent())
