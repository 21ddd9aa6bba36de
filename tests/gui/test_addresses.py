"""From a table of addresses and a map file to a problem on its roads."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from core.errors import InputError
from core.formats.options import AddressError
from core.formats.reading import read_text
from core.formats.writing import write_instance
from core.model.streets import CREDIT
from gui.dialogs import lookup
from gui.dialogs.addresses import AddressesDialog
from gui.dialogs.preview import FIRST_OPTIONS, PreviewDialog
from resources.catalogue import EXAMPLES
from tests.support.alderford import MAP, spot
from tests.support.streets import needs_osrm
from tests.support.window import file_named, shown
from workers.streets.router import Router

TABLE = """name,address,open until
Depot,3 Goods Yard,
Bakery,14 Market St,09:00
Hall,7 Church Lane,
Hut,3 Drovers Road,
Port,"1 Dock Road, Hull",
Mill,<b>Old</b> mill,
Inn,47 Fairy Tale,
"""


def when(owner, condition, then):
    """Inside a dialog's own event loop."""

    def poll():
        if condition():
            timer.stop()
            try:
                then()
            except Exception:
                QApplication.activeModalWidget().reject()  # else the test would hang
                raise

    timer = QTimer(owner, interval=5)
    timer.timeout.connect(poll)
    timer.start()


def review(user, dialog):
    def at(name):
        return shown(dialog.table)["Name"][dialog.table.currentIndex().row()] == name

    assert shown(dialog.table)["Grade"] == ["none", "street", "none", "none", "none"]
    assert at("Hall") and not dialog.go_on.isEnabled() and not dialog.confirm.isEnabled()
    titles = [dialog.choices.item(k).text() for k in range(dialog.choices.count())]
    dialog.choices.setCurrentRow(next(k for k, t in enumerate(titles) if "Nether Combe" in t))
    QTest.keyClick(dialog.choices, Qt.Key.Key_Return)
    assert at("Hut") and "lacks this house number" in dialog.doubt.text()
    dialog.table.selectRow(2)
    dialog.leave_out.click()
    assert at("Mill")
    pixel = QPointF(*dialog.map.frame.pixels(np.array([spot(-450, -250)]))[0]).toPoint()
    QTest.mouseClick(dialog.map.graphics.viewport(), Qt.MouseButton.LeftButton, pos=pixel)
    dialog.table.selectRow(4)
    dialog.text.clear()
    QTest.keyClicks(dialog.text, "47 Ferry Road")
    QTest.keyClick(dialog.text, Qt.Key.Key_Return)
    user.wait(dialog.go_on.isEnabled, 30)
    states = ["Settled", "In doubt", "Left out", "Settled", "Settled"]
    assert shown(dialog.table)["State"] == states
    dialog.go_on.click()


def open_table(user, tmp_path, *last_answers):
    def preview(dialog):
        assert "Choose a map file" in dialog.summary.text() and not dialog.open_button.isEnabled()
        modal = QApplication.activeModalWidget
        when(dialog, lambda: isinstance(modal(), QFileDialog), lambda: file_named(MAP)(modal()))
        when(dialog, lambda: isinstance(modal(), AddressesDialog), lambda: review(user, modal()))
        dialog.map_button.click()
        press_open(user, dialog)

    (path := tmp_path / "stops.csv").write_text(TABLE)
    user.do("open", file_named(path), preview, *last_answers)


def press_open(user, dialog):
    user.wait(dialog.open_button.isEnabled, 10)
    dialog.open_button.click()


@needs_osrm
def test_doubts_are_settled_and_the_stops_open_on_the_roads(user, tmp_path):
    open_table(user, tmp_path)
    instance = user.problem.instance
    assert instance.names == ("Depot", "Bakery", "Hall", "Hut", "Mill", "Inn")
    assert instance.streets.source == str(MAP) and user.problem.speed is None
    assert instance.positions[2] == pytest.approx(spot(1800, -1550), abs=2e-3)
    assert instance.positions[4] == pytest.approx(spot(-450, -250), abs=5e-4)
    assert instance.notes["address match"][3:] == (
        "street? Drovers Road, Alderford",
        "house: Put on the map by hand",
        "house: Ferry Road 47, Alderford",
    )


@needs_osrm
def test_when_the_roads_fail_the_answers_are_kept(user, tmp_path, monkeypatch):
    def fail(router, instance, watch):
        raise InputError("The map is too large.")

    def again(dialog):
        assert "The map is too large." in dialog.summary.text()
        dialog.roads.put(None)
        QTest.keyClicks(dialog.rules.day.speed, "30")
        press_open(user, dialog)

    monkeypatch.setattr(Router, "measured", fail)
    open_table(user, tmp_path, again)
    assert user.problem.size == 6 and user.problem.instance.streets is None
    assert user.session.address_map == str(MAP)


def test_without_osrm_the_example_opens_in_straight_lines(user, tmp_path, monkeypatch):
    monkeypatch.setenv("OSRM_DIR", str(tmp_path))
    user.window.files.open_example(next(each for each in EXAMPLES if each.map_file))
    user.settle()
    assert user.problem.instance.streets is None and user.problem.speed == 30
    assert all(note.startswith("house:") for note in user.problem.instance.notes["address match"])


def test_addresses_without_roads_keep_their_streets_and_their_credit(user, tmp_path, monkeypatch):
    monkeypatch.setenv("OSRM_DIR", str(tmp_path))
    user.window.files.open_example(next(each for each in EXAMPLES if each.map_file))
    user.settle()
    user.do("save", file_named(project := tmp_path / "day.toursmith"))
    instance = user.problem.instance
    user.load(instance)  # as when the map is gone
    user.do("export-map", file_named(picture := tmp_path / "map.svg"))
    assert not user.map.scene.backdrop.streets and CREDIT in picture.read_text("utf-8")
    user.window.files.open(project)
    user.wait(lambda: user.map.scene and user.map.scene.backdrop.streets, 30)
    for suffix in ("gpx", "geojson", "kml"):
        write_instance(path := tmp_path / f"stops.{suffix}", instance)
        assert CREDIT in path.read_text("utf-8")


@pytest.fixture
def preview(user):
    with pytest.raises(AddressError) as first:
        read_text(TABLE, FIRST_OPTIONS)
    return PreviewDialog(user.window, user.session, "Stops", None, first.value)


def test_a_wrong_map_is_named_and_another_may_be_chosen(user, preview, tmp_path):
    (wrong := tmp_path / "wrong.osm.pbf").write_text(TABLE)
    user.expect(file_named(wrong))
    preview.map_button.click()
    assert "wrong.osm.pbf: This is not an OpenStreetMap extract" in preview.summary.text()
    assert preview.map_button.isVisibleTo(preview)


def test_cancelling_ends_the_search(user, preview, monkeypatch):
    def endless(path, addresses, watch):
        begun.append(True)
        while True:
            watch("Reading the map", 0.5)

    begun = []
    monkeypatch.setattr(lookup, "looked_up", endless)
    when(preview, lambda: begun, lambda: preview.findChild(lookup.LookupDialog).reject())
    user.expect(file_named(MAP))
    preview.map_button.click()
    user.settle()
    assert preview.map_button.addresses and user.session.tasks.idle
