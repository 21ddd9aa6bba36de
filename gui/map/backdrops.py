"""Gets the backgrounds that must be waited for. Whatever fails is simply not drawn."""

import time
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from core.errors import InputError
from core.osm.reading import read_map
from core.streets.connection import is_address
from core.streets.waiting import detached
from gui.map import tile_server
from gui.map.background import Backdrop
from gui.map.frame import Frame
from gui.map.streets import StreetMap
from gui.map.tiles import Mosaic, Tile, tiles_in
from gui.model.tasks import Latest
from gui.session import Session

_AT_ONCE = 2  # requests, as OpenStreetMap's server asks
_REST = 200  # milliseconds that the view must hold still before its tiles are asked for
_POLL = 40
_RETRY = 60.0  # seconds before a tile that failed is asked for again
_MOST_IMAGES = 300


class Backdrops(QObject):
    """Only tiles that are in view are asked for, and none until `show_tiles`."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.backdrop = Backdrop()
        self._session = session
        self._source: str | None = None
        self._reading = Latest(session.tasks)
        self._address = ""
        self._wanted: list[Tile] = []
        self._asked: dict[tuple[str, Tile], Future[QImage | None]] = {}
        self._failed: dict[Tile, float] = {}
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._go_on)
        session.closing.connect(self._close)

    @property
    def idle(self) -> bool:
        return not self._timer.isActive()

    def show_streets(self, *sources: str | None) -> None:
        """Those of the first that is a map file. A server has none to give."""
        source = next((each for each in sources if each and not is_address(each)), None)

        def check(share: float) -> None:
            if self._source != source:
                raise InputError("Another map is wanted.")

        def show(streets: StreetMap) -> None:
            self.backdrop = self.backdrop._replace(streets=streets)
            self.changed.emit()

        if source != self._source:
            self._source, self.backdrop = source, self.backdrop._replace(streets=None)
            self._reading.cancel()
            if source:
                self._reading.run(lambda: StreetMap(read_map(source, check)), show, lambda _: None)

    def show_tiles(self, address: str, credit: str = "") -> None:
        """No address switches them off."""
        self._address, self._wanted, self._failed = address, [], {}
        self.backdrop = self.backdrop._replace(tiles=Mosaic({}, credit) if address else None)
        if address:
            self._session.tasks.run(tile_server.trim_cache)
        self.changed.emit()

    def look_at(self, frame: Frame) -> None:
        seen = tiles_in(frame) if self._address and frame.geographic else []
        if (wanted := [tile for tile, _ in seen]) != self._wanted:
            self._wanted = wanted
            self._timer.start(_REST)

    def _go_on(self) -> None:
        self._collect()
        have, now = self.backdrop.tiles.images if self.backdrop.tiles else {}, time.monotonic()
        for tile in self._wanted:
            key, due = (self._address, tile), self._failed.get(tile, now) <= now
            if due and tile not in have and key not in self._asked and len(self._asked) < _AT_ONCE:
                self._asked[key] = detached(partial(tile_server.fetch, *key), "tile-request")
        if self._asked:
            self._timer.start(_POLL)

    def _collect(self) -> None:
        for address, tile in [key for key, future in self._asked.items() if future.done()]:
            image, mosaic = self._asked.pop((address, tile)).result(), self.backdrop.tiles
            if mosaic is None or address != self._address:
                continue
            if image is None:
                if not (self._failed or mosaic.images):
                    self._session.notify("The tiles cannot be had. The map does without them.")
                self._failed[tile] = time.monotonic() + _RETRY
                continue
            images = dict(sorted(mosaic.images.items(), key=lambda each: each[0] in self._wanted))
            images = dict([*images.items(), (tile, image)][-_MOST_IMAGES - len(self._wanted) :])
            self.backdrop = self.backdrop._replace(tiles=Mosaic(images, mosaic.credit))
            self.changed.emit()

    def _close(self) -> None:
        self._source, self._address, self._wanted = None, "", []
        self._timer.stop()
