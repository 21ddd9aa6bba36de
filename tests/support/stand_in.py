"""A stand-in for other people's OSRM servers, on loopback. Its roads run along a grid."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit


def metres(a, b):
    """Eastwards is dearer, so that a swap of rows and columns shows."""
    return round(1e5 * (abs(a[0] - b[0]) * (1.5 if b[0] > a[0] else 1) + abs(a[1] - b[1])), 1)


class StandIn(ThreadingHTTPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.most_places = 100
        self.faults = []  # what goes wrong with the next requests, in turn
        self.asked = []  # the service, the number of places and of cells, and the User-Agent
        self.ending = threading.Event()


@contextmanager
def stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.ending.set()
            server.shutdown()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        _, service, _, _, listed = url.path.split("/")
        places = [[*map(float, pair.split(","))] for pair in listed.split(";")]
        answer = _table(places, parse_qs(url.query)) if service == "table" else _route(places)
        cells = sum(map(len, answer.get("durations", ())))
        server.asked.append((service, len(places), cells, self.headers["User-Agent"]))
        fault = server.faults.pop(0) if server.faults else None
        if len(places) > server.most_places:
            self._send(400, {"code": "TooBig", "message": "Too many table coordinates"})
        elif fault == "silence":
            server.ending.wait()
        elif fault == "refusal":
            self._send(400, {"code": "InvalidQuery", "message": "Query string malformed"})
        elif fault == "short":
            self._send(200, answer | {"durations": answer.get("durations", [])[1:], "routes": []})
        elif fault == "foreign":
            self._send(200, "<html>")
        elif isinstance(fault, int):
            self._send(fault, "")
        else:
            self._send(200, answer, share=0.5 if fault == "half" else 1)

    def _send(self, status, answer, share=1):
        body = json.dumps(answer).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Location", self.server.address + self.path)
        self.end_headers()
        self.wfile.write(body[: int(share * len(body))])

    def log_message(self, *words):
        pass


def _table(places, query):
    starts, ends = (
        [places[int(at)] for at in query[name][0].split(";")]
        for name in ("sources", "destinations")
    )
    return {
        "code": "Ok",
        "distances": [[metres(a, b) or -1.1 for b in ends] for a in starts],
        "durations": [[metres(a, b) / 10 for b in ends] for a in starts],
        "sources": [{"distance": 3.0} for _ in starts],
    }


def _route(places):
    lines = ([a, [b[0], a[1]], b] for a, b in pairwise(places))
    legs = [{"steps": [{"geometry": {"coordinates": line}}]} for line in lines]
    return {"code": "Ok", "routes": [{"legs": legs}]}
