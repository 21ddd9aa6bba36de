"""Importing, exporting, saving, and asking before work is lost."""

import xml.etree.ElementTree as ElementTree

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QFileOpenEvent, QImage, QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QPushButton

import resources
from core.formats.reading import read_instance
from core.model.distances import Distances
from core.model.instance import Instance
from gui import preferences
from gui.theme import DARK, LIGHT
from gui.widgets import tip
from resources.catalogue import EXAMPLES
from tests.support.window import accept, answer_for, button, file_named, reading

MARKUP = "<h1>Mill</h1> & <img src=x>"
ROADS = "from,to,km\nDepot,Mill,4\nMill,Farm,5\n"


@pytest.fixture
def solved(user):
    points = Distances.from_points([(0, 0), (30, 0), (30, 40)])
    user.load(Instance(points, names=(MARKUP, "Farm", "Inn")))
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 0)]))
    return user


def test_every_example_opens_from_the_start_page_ready_to_solve(user):
    for card, example in zip(user.window.start_page.examples, EXAMPLES, strict=True):
        card.click()
        user.settle()
        assert user.window.windowTitle().startswith(example.title)
        assert user.session.flag is None
        assert len(user.map.scene.positions) == user.problem.size


def test_a_dropped_file_is_opened_and_remembered(user):
    path, data = resources.EXAMPLES / "path7.atsp", QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *keys))
    user.settle()
    assert user.problem.size == 7
    assert preferences.recent_files() == [path]


def test_a_file_that_macos_sends_as_an_event_is_passed_on(qtbot, qapp):
    path = resources.EXAMPLES / "savings6.tsp"
    with qtbot.waitSignal(qapp.file_opened) as opened:
        qapp.sendEvent(qapp, QFileOpenEvent(str(path)))
    assert opened.args == [path]


def test_a_bad_file_is_named_and_leaves_the_work_alone(solved, tmp_path):
    (path := tmp_path / "cut.tsp").write_text("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n")
    texts, problem = [], solved.problem
    solved.do("open", file_named(path), reading(texts))
    assert "cut.tsp" in texts[0]
    assert solved.problem is problem


def test_the_preview_can_be_corrected_and_routes_then_show_their_full_way(user):
    def pass_through(dialog):
        assert dialog.form.picks["kind"].currentText() == "A list of roads"
        dialog.form.pass_through.click()
        user.wait(dialog.open_button.isEnabled)
        dialog.accept()

    user.paste(ROADS, pass_through)
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 0)]))
    assert user.map.scene.ways[0].tolist() == [0, 1, 2, 1, 0]
    assert user.workspace.results.stops.model().index(3, 0).data() == "Depot (via Mill)"


def test_an_ambiguous_table_cannot_be_opened_until_the_user_chooses(user):
    def choose(dialog):
        assert not dialog.open_button.isEnabled()
        answers = [each for each in dialog.findChildren(QPushButton) if "1200" in each.text()]
        answers[0].click()
        user.wait(dialog.open_button.isEnabled)
        dialog.accept()

    user.paste("\tA\tB\tC\nA\t0\t1,200\t1,500\nB\t1,200\t0\t2,100\nC\t1,500\t2,100\t0\n", choose)
    assert user.problem.instance.distances.between(0, 1) == 1200


def test_a_warning_in_the_preview_points_to_the_field_that_cures_it(user):
    def one_way(dialog):
        assert dialog.summary.text().endswith("choose one-way (see “Roads”).")
        roads = dialog.form.picks["two_way"]
        assert roads.isVisible()
        roads.setCurrentIndex(roads.findText("Are one-way"))
        roads.edited.emit()
        user.wait(dialog.open_button.isEnabled)
        assert roads.isVisible()
        dialog.accept()

    user.paste("0,5,7\n0,0,3\n0,0,0\n", one_way)
    assert user.problem.instance.distances.between(1, 0) == 0


@pytest.mark.parametrize("command", ["export-map", "export-plot"])
def test_pictures_are_exported(solved, tmp_path, command):
    solved.do(command, file_named(tmp_path / "picture.png"))
    image = QImage(str(tmp_path / "picture.png"))
    across = range(image.width() // 4, 3 * image.width() // 4, 7)
    colours = {image.pixelColor(x, y).name() for x in across for y in range(image.height())}
    assert LIGHT.colours[0] in colours
    solved.do(command, file_named(tmp_path / "picture.svg"))
    drawing = ElementTree.parse(tmp_path / "picture.svg").getroot()
    assert any(part.get("stroke") == LIGHT.colours[0] for part in drawing.iter())
    assert not any(part.tag.endswith(("h1", "img")) for part in drawing.iter())


def test_the_report_and_the_instance_are_exported(solved, tmp_path):
    solved.do("export-report", file_named(tmp_path / "report"))
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    solved.do("export-instance", file_named(tmp_path / "cities.csv"))
    assert read_instance(tmp_path / "cities.csv").instance.names == (MARKUP, "Farm", "Inn")
    texts = []
    solved.do("export-instance", file_named(tmp_path / "cities.tsp"), reading(texts))
    assert "names" in texts[0]


def test_exported_routes_open_again_as_a_run(solved, tmp_path):
    solved.do("export-routes", file_named(tmp_path / "routes.tour"))
    solved.do("open-routes", file_named(tmp_path / "routes.tour"))
    assert [run.result.value for run in solved.session.runs.all] == [120, 120]


def test_an_export_that_fails_says_why(solved, tmp_path):
    texts = []
    solved.do("export-map", file_named(tmp_path / "map.bmp"), reading(texts))
    assert "must end in .png or .svg" in texts[0]
    assert not list(tmp_path.iterdir())


def test_names_are_never_markup(solved):
    assert QTextDocumentFragment.fromHtml(tip(MARKUP)).toPlainText() == MARKUP
    solved.form.central.click()
    solved.settle()
    labels = [each for each in solved.window.findChildren(QLabel) if each.text()]
    assert {each.textFormat() for each in labels} == {Qt.TextFormat.PlainText}


def test_closing_asks_about_unsaved_edits(solved, tmp_path):
    solved.do("add-city")
    solved.do("quit", button("Cancel"))
    assert solved.window.isVisible()
    solved.do("quit", button("Save"), file_named(tmp_path / "plan.toursmith"))
    solved.wait(solved.window.isHidden, 30)
    assert read_instance(tmp_path / "plan.toursmith").instance.size == 4


def test_a_random_problem_repeats_with_its_seed(user):
    def random_distances(dialog):
        dialog.kind.setCurrentIndex(2)
        dialog.symmetric.setChecked(False)
        dialog.high.setValue(9)
        dialog.accept()

    user.do("new", random_distances)
    first = user.problem.instance.distances
    user.do("new", random_distances)
    assert (first.values == user.problem.instance.distances.values).all()
    assert (first.values.max(), first.symmetric) == (9, False)
    user.do("fill", accept)
    assert user.problem.symmetric


def test_the_dark_appearance_reaches_the_map_and_is_remembered(solved):
    solved.do("dark")
    assert solved.map.grab().toImage().pixelColor(2, 2) == DARK.paper
    assert preferences.settings().value("appearance") == "dark"
