"""Answers the plugin's messages. protocol.py lists them."""

import os
from typing import Any

from ..model.version import VERSION
from .calls import outcome
from .channel import Channel
from .protocol import Jar
from .relay import Relay
from .snapshot import Snapshot

_REPLACED = "The package dcks-neo4j was replaced during this call. Run the call again."


def serve(channel: Channel, package: Snapshot) -> None:
    jar, is_warm = Jar(), False
    while True:
        message = channel.receive()
        if "protocol" not in message:
            channel.send({"do": "finish", **_call(message, jar, channel, package)})
        elif is_warm and package.is_outdated():
            # Every jar greets before each call, and starts a new process if a warm one is gone.
            # A normal exit would run clean-up code, which may be among the replaced files.
            os._exit(0)
        else:
            jar, is_warm = Jar.of(message), True
            channel.send(jar.reply())


def _call(message: dict[str, Any], jar: Jar, channel: Channel, package: Snapshot) -> dict[str, Any]:
    procedure = message["procedure"]
    ending = outcome(procedure, message["configuration"], Relay(channel))
    if "rows" in ending:
        return {"rows": jar.fit(procedure, ending["rows"])}
    error = _REPLACED if package.is_outdated() else ending["error"]
    return {"error": f"{error} (dcks-neo4j {VERSION}, plugin {jar.version})"}
