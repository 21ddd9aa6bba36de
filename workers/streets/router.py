"""The server for a source of roads: one that the user named, or our own for a map file."""

import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from core.arrays import Ints
from core.errors import InputError
from core.model.instance import Instance
from core.model.streets import Travel
from core.model.ways import missing_ways
from core.streets.connection import Patience, host_of, is_address, is_on_this_computer
from core.streets.drawing import fetch_ways
from core.streets.findings import findings, on_scraps
from core.streets.server import Server
from core.streets.tables import fetched, unfetched
from core.streets.watch import Watch, unwatched
from workers.streets.child import Child
from workers.streets.memory import suffix_of
from workers.streets.preparing import data_in, prepared
from workers.streets.programs import Programs, as_argument, find_programs

OWN_PLACES = 2000  # in one request to our own server
_OWN_PATIENCE = Patience(timeout=600.0, retries=(0.1,))


def source_named(text: str | Path) -> str:
    """A server's address, or the full path of a map file that exists."""
    if is_address(text := str(text)):
        host_of(text)
        return text
    path = Path(text).expanduser()
    if not path.is_file():
        raise InputError(f"There is no map file {text}. A server's address begins with http://.")
    suffix_of(path)
    return str(path.absolute())


class Router:
    """Starts nothing until it is asked, and again after `close`. For one thread at a time."""

    def __init__(self, source: str, travel: Travel) -> None:
        self.source, self.travel = source, travel
        self.address = source  # for a map, that of our own server once it runs
        self._server: Server | None = None
        self._child: Child | None = None

    def measured(self, instance: Instance, watch: Watch = unwatched) -> Instance:
        """The instance with the rows and columns that it lacks."""
        if not len(unfetched(instance)):
            return instance
        return fetched(instance, self.server(watch), watch)

    def findings(self, instance: Instance, among: Ints, watch: Watch = unwatched) -> list[str]:
        """Warnings about these cities. Another computer is spared a request for each."""
        asks = len(among) and (not is_address(self.source) or is_on_this_computer(self.source))
        stranded = on_scraps(instance, among, self.server(watch), watch) if asks else []
        return findings(instance, among, stranded)

    def draw(
        self, instance: Instance, routes: Iterable[Sequence[int]], watch: Watch = unwatched
    ) -> None:
        """Give the instance the ways of these routes."""
        if legs := missing_ways(instance, routes):
            fetch_ways(instance, legs, self.server(watch), watch)

    def server(self, watch: Watch = unwatched) -> Server:
        if self._child and not self._child.alive:
            self.close()
        if self._server is None:
            self._server = Server(self.source) if is_address(self.source) else self._serve(watch)
        return self._server

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            self._server = None
            child.close()

    def _serve(self, watch: Watch) -> Server:
        if not (path := Path(self.source).absolute()).is_file():
            raise InputError(f"There is no map file {path} any more. Choose the map again.")
        programs = find_programs()
        folder = prepared(path, self.travel, programs, watch)
        if self._start(folder, programs, watch):
            shutil.rmtree(folder, ignore_errors=True)  # the cache may have been damaged
            folder = prepared(path, self.travel, programs, watch)
            if failure := self._start(folder, programs, watch):
                raise InputError(f"The roads of {path.name} cannot be served. {failure}.")
        return Server(self.address, OWN_PLACES, _OWN_PATIENCE)

    def _start(self, folder: Path, programs: Programs, watch: Watch) -> str | None:
        """Returns why it failed, if it did. With the port 0, the system picks a free one."""
        options = ["--ip", "127.0.0.1", "--port", "0", "--max-table-size", str(OWN_PLACES)]
        environment = programs.environment() | {"DISABLE_ACCESS_LOGGING": "1"}
        data = as_argument(data_in(folder))
        self._child = Child([programs.path("routed"), *options, data], environment)
        try:
            for line in self._child.lines():
                watch("Loading the roads", None)
                if listening := re.search(r"Listening on: (127\.0\.0\.1:\d+)", line):
                    self.address = f"http://{listening[1]}"
                elif "running and waiting" in line:
                    return None
            failure = self._child.failure() or "osrm-routed ended at once"
        except BaseException:
            self.close()
            raise
        self.close()
        return failure
