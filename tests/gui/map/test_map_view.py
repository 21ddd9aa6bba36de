"""The map in the window: its items, the mouse, the backgrounds and the exports."""

import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QBuffer, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.model.streets import CREDIT
from gui.map import tile_server
from gui.map.tiles import Tile, tiles_in
from gui.model.road_edits import RoadChoice, use_roads
from gui.theme import theme
from tests.support import alderford as town
from tests.support.problems import scattered
from tests.support.stand_in import stand_in
from tests.support.streets import places
from tests.support.window import answer_for, file_named

SPOTS = town.MARKET, town.NORTH_BANK, town.SOUTH_BANK


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append((self.path, self.headers["User-Agent"]))
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *words):
        pass


@pytest.fixture
def tiles(qapp, tmp_path, monkeypatch):
    """A server of red tiles."""
    monkeypatch.setattr(tile_server, "cache_folder", lambda: tmp_path)
    image, buffer = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor("red"))
    image.save(buffer, "png")
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        server.asked, server.status, server.body = [], 200, buffer.data().data()
        server.address = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def switch_on(user, address):
    def answer(dialog):
        dialog.address.setText("no address")
        dialog.accept()
        assert dialog.isVisible() and "{z}" in dialog.objection.text()
        dialog.address.setText(address)
        dialog.accept()

    user.do("tiles", answer)
    user.wait(lambda: user.workspace.map.backdrops.idle, 60)
    user.settle()


def show(user, *routes):
    user.session.runs.add(answer_for(user.problem, routes))
    user.settle()


def svg(user, folder):
    user.do("export-map", file_named(folder / "map.svg"))
    text = (folder / "map.svg").read_text("utf-8")
    (folder / "map.svg").unlink()
    return text


def reddish(user):
    colour = user.map.grab().toImage().pixelColor(30, 60)
    return colour.red() > colour.green() + 60


def test_a_route_is_a_curve_through_its_cities_and_an_export_looks_the_same(user, tmp_path):
    user.load(scattered(5).instance)
    show(user, route := (0, 2, 4, 1, 3, 0))
    (curve,) = (item for item in user.map.routes.items if isinstance(item, pg.PlotCurveItem))
    drawn = [
        curve.mapToView(QPointF(x, y)).toTuple() for x, y in zip(*curve.getData(), strict=True)
    ]
    assert np.allclose(drawn[::2], user.problem.instance.positions[list(route[:-1])])
    user.do("export-map", file_named(tmp_path / "map.png"))
    for image, density in ((user.map.grab().toImage(), 1), (QImage(tmp_path / "map.png"), 2)):
        assert image.pixelColor(user.pixel_of(2) * density) == theme().series(0)
        assert image.pixelColor(user.pixel_of(0) * density) == theme().ink


def test_the_wheel_holds_the_place_under_the_pointer_and_a_drag_pans(user):
    user.load(scattered(5).instance)
    at, before, viewport = user.pixel_of(3), user.map.frame, user.map.graphics.viewport()
    plain = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(at, viewport.mapToGlobal(at), QPoint(), QPoint(0, 240), *plain, False)
    QApplication.sendEvent(viewport, turn)
    assert user.map.frame.scale > 1.5 * before.scale
    assert (user.pixel_of(3) - at).manhattanLength() <= 2
    QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=at)
    QTest.mouseMove(viewport, at + QPoint(30, 20))
    QTest.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=at + QPoint(30, 20))
    QTest.keyClick(user.map, Qt.Key.Key_Up)
    assert (user.pixel_of(3) - at - QPoint(30, 80)).manhattanLength() <= 2
    scale = user.map.frame.scale
    user.window.resize(1400, 800)
    user.settle()
    assert user.map.frame.scale == pytest.approx(scale)


def test_routes_follow_the_streets_and_a_map_file_lies_under_them(user, tmp_path):
    user.load(places(*SPOTS))
    assert CREDIT not in svg(user, tmp_path)
    with stand_in() as server:
        user.session.roads.allow(server.address)
        use_roads(user.session.document, RoadChoice(server.address))
        user.settle()
        show(user, (0, 1, 2, 0))
    (corner,) = user.map.frame.pixels(np.array([(SPOTS[1][0], SPOTS[0][1])]))
    assert user.map.describe(*corner).startswith("1 → 2")
    instance = user.problem.instance
    for source, there in ((town.MAP, True), (tmp_path / "gone.osm.pbf", False)):
        user.load(replace(instance, streets=replace(instance.streets, source=str(source))))
        text = svg(user, tmp_path)
        assert CREDIT in text and ("Mill Lane" in text) == there


def test_tiles_in_view_are_fetched_once_and_only_when_switched_on(user, tiles, tmp_path):
    user.load(places(*SPOTS))
    user.do("light")
    assert user.workspace.map.backdrops.idle and not reddish(user)
    for _ in range(2):
        switch_on(user, tiles.address)
        assert reddish(user)
        user.do("tiles")
    assert not reddish(user)
    in_view = ["/{}/{}/{}.png".format(*tile) for tile, _ in tiles_in(user.map.frame)]
    assert sorted(path for path, _ in tiles.asked) == sorted(in_view)
    assert all(agent.startswith("Toursmith/") for _, agent in tiles.asked)
    switch_on(user, tiles.address)
    assert CREDIT in svg(user, tmp_path)


@pytest.mark.parametrize("fault", [{"status": 403}, {"body": b"<html>"}])
def test_a_failing_tile_server_leaves_the_map_as_it_was(user, tiles, fault):
    vars(tiles).update(fault)
    user.load(places(*SPOTS))
    switch_on(user, tiles.address)
    assert not reddish(user) and "without them" in user.notice
    assert len(tiles.asked) == len(tiles_in(user.map.frame))


def test_an_old_tile_is_asked_for_again_and_serves_if_that_fails(tiles, monkeypatch):
    first = tile_server.fetch(tiles.address, Tile(1, 0, 0))
    tiles.status = 500
    monkeypatch.setattr(tile_server, "_FRESH", -1)
    assert tile_server.fetch(tiles.address, Tile(1, 0, 0)) == first
    assert len(tiles.asked) == 2 and first.width() == 256
