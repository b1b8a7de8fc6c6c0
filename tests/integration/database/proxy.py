"""A loopback proxy in front of a test server, which cuts connections at a chosen moment."""

import socket
import threading
from contextlib import contextmanager, suppress

COMMIT = b"\x00\x02\xb0\x12\x00\x00"


class Link:
    """One connection. A fault sees what has passed so far, and says whether to cut now."""

    def __init__(self):
        self.request = b""
        self.replied = 0


def after_replying(size, to):
    return lambda link: to in link.request and link.replied > size


def before_commit_arrives(link):
    return COMMIT in link.request and not link.replied


def before_commit_is_confirmed(link):
    return COMMIT in link.request and link.replied > 0


class Proxy:
    def __init__(self, port, fault, times):
        self.cuts = 0
        self._port, self._fault, self._times = port, fault, times
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.uri = f"bolt://127.0.0.1:{self._listener.getsockname()[1]}"

    def serve(self):
        with self._listener, suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                server, link = socket.create_connection(("127.0.0.1", self._port)), Link()
                for ends in ((client, server, link, True), (server, client, link, False)):
                    ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._pump, args=ends, daemon=True).start()

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)

    def _pump(self, source, sink, link, is_request):
        with suppress(OSError):
            while data := source.recv(4096):
                if is_request:
                    link.request, link.replied = data, 0
                else:
                    link.replied += len(data)
                if self.cuts < self._times and self._fault(link):
                    self.cuts += 1
                    break
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
        source.close()


@contextmanager
def cutting(server, fault, times=1):
    proxy = Proxy(server.port, fault, times)
    threading.Thread(target=proxy.serve, daemon=True).start()
    try:
        yield proxy
    finally:
        proxy.close()
