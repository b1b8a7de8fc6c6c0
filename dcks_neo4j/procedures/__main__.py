"""The process that the plugin starts. It serves one call after another until the server ends."""

import gc
import logging
import signal

from .snapshot import Snapshot


def _main() -> None:
    # Ctrl-C on `neo4j console` reaches this process too. It ends with the server, not before.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.basicConfig(format="%(message)s")
    # Taken before the slow imports, so that an upgrade during them is noticed too.
    package = Snapshot()
    from .channel import Channel
    from .serving import serve

    gc.freeze()  # spares every call a walk through the imported libraries
    serve(Channel.to_parent(), package)


if __name__ == "__main__":
    _main()
