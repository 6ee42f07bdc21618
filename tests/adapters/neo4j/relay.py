"""A relay in front of the real server, to break or hold a connection, or to make it older."""

import re
import select
import socket
import threading
import time
from contextlib import suppress

COMMIT = b"\x00\x02\xb0\x12\x00\x00"
PATIENCE = 120


class Relay:
    """Passes bytes both ways until each of `signs` has been seen in turn, then cuts that link.

    The bytes that hold the last sign never arrive. With `stall`, the cut waits for `release`.
    With `meanwhile` there is no cut: that function is called, and then the bytes go on. Later
    connections are left alone. With `bolt`, that is the only version offered to the server. With
    `old`, the server seems to be Neo4j 5.0. Nobody gets in for `outage` seconds after the cut.
    """

    def __init__(self, server, *signs, stall=False, meanwhile=None, bolt=None, old=False, outage=0):
        self._outage, self._back, self.turned_away, self.sent = outage, 0, 0, b""
        self._port, self._signs, self._bolt = server.port, list(signs), bolt
        self._meanwhile, self._old = meanwhile, old
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.uri = f"bolt://127.0.0.1:{self._listener.getsockname()[1]}"
        self.reached, self.release = threading.Event(), threading.Event()
        self._closed = threading.Event()
        if not stall:
            self.release.set()
        self._thread = threading.Thread(target=self._accept, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self.release.set()
        self._closed.set()
        self._thread.join()
        self._listener.close()

    def _accept(self):
        while not self._closed.is_set():
            if select.select([self._listener], [], [], 0.05)[0]:
                client, _ = self._listener.accept()
                if time.monotonic() < self._back:
                    self.turned_away += 1
                    client.close()
                    continue
                threading.Thread(target=self._pass, args=(client,), daemon=True).start()

    def _pass(self, client):
        with suppress(OSError), client, socket.create_connection(("127.0.0.1", self._port)) as far:
            other, tail = {client: far, far: client}, {client: b"", far: b""}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self._bolt:
                magic, (major, minor) = client.recv(20, socket.MSG_WAITALL)[:4], self._bolt
                far.sendall(magic + bytes([0, 0, minor, major]) + bytes(12))
            while ready := select.select(list(other), [], [], PATIENCE)[0]:
                data = ready[0].recv(4096)
                if not data or self._is_time(tail[ready[0]] + data):
                    return
                self.sent += data * (ready[0] is client)
                # A sign may straddle two full reads.
                tail[ready[0]] = data[-64:] if len(data) == 4096 else b""
                other[ready[0]].sendall(_aged(data) if self._old else data)

    def _is_time(self, data):
        if not self._signs or self._signs[0] not in data:
            return False
        self._signs.pop(0)
        if self._signs:
            return False
        self.reached.set()
        self._back = time.monotonic() + self._outage
        if self._meanwhile:
            self._meanwhile()
            return False
        self.release.wait(PATIENCE)
        return True


def _aged(data):
    """The length of a message is sent before it, so it must not change."""
    return re.sub(rb"Neo4j/\d+\.\d+", lambda agent: b"Neo4j/5.".ljust(len(agent[0]), b"0"), data)
