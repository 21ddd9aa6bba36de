"""A dispatcher plans a day from a spreadsheet, adjusts it by hand, and hands it out."""

import re

import openpyxl
import pytest
from PySide6.QtCore import QPointF

from gui.export.paper import Page
from tests.support.adjusting import Hand
from tests.support.keyboard import press, write
from tests.support.mouse import click, click_button, click_tab, pick_from_menu
from tests.support.window import shown

# Four customers lie to the north-east, three to the north-west, and one next door.
CUSTOMERS = [
    ("Name", "Latitude", "Longitude", "Customer no.", "Opens", "Closes", "Service (min)"),
    ("Abbey", 52.50, -2.80, "007", "8:00", "16:00", 10),
    ("Old depot", 52.53, -2.78, "008", "8:00", "16:00", 10),
    ("Castle", 52.56, -2.81, "009", "8:00", "16:00", 10),
    ("Dairy", 52.55, -2.86, "010", "8:00", "16:00", 10),
    ("Works", 52.45, -2.90, "", "8:00", "18:00", None),
    ("Forge", 52.55, -2.96, "011", "8:00", "16:00", 10),
    ("Garage", 52.54, -3.02, "012", "8:00", "16:00", 10),
    ("Hotel", 52.50, -3.00, "013", "8:00", "16:00", 10),
    ("Kiosk", 52.44, -2.90, "014", "8:00", "16:00", 10),
]
ABBEY, OLD_DEPOT, CASTLE, DAIRY, WORKS, FORGE, GARAGE, HOTEL, KIOSK = range(9)


@pytest.fixture
def spreadsheet(tmp_path):
    book = openpyxl.Workbook()
    for row in CUSTOMERS:
        book.active.append(row)
    book.save(path := tmp_path / "monday.xlsx")
    return path


@pytest.fixture
def pages(monkeypatch):
    """The texts on each page that is painted, since a PDF file holds only their glyphs."""
    painted, paint = [], Page.paint

    def watched(page, painter):
        painted.append([text.text for text in page.texts])
        paint(page, painter)

    monkeypatch.setattr(Page, "paint", watched)
    return painted


def retype(field, text):
    click(field)
    press("Ctrl+A")
    write(text)


def test_a_dispatcher_plans_adjusts_and_hands_out_a_day(
    user, turn_to, name_file, spreadsheet, pages, tmp_path
):
    window, workspace, runs, hand = user.window, user.workspace, user.session.runs, Hand(user)
    live, results = workspace.live, workspace.results

    def await_run(count):
        user.wait(lambda: len(runs.all) == count and not user.session.solver.running)
        user.settle()

    def route_of(city):
        return next(k for k, route in enumerate(runs.routes) if city in route)

    # The preview proposes a depot by its name, but the firm has moved.
    def answer_preview(dialog):
        turn_to(dialog)
        assert dialog.depot.currentText() == "2 · Old depot"
        click(dialog.depot)
        press("Down", "Down", "Down")
        retype(dialog.rules.day.speed, "30\n")
        user.wait(lambda: not dialog.isVisible(), 30)  # once the answers have been checked

    name_file(spreadsheet)
    user.expect(answer_preview)
    press("Ctrl+O")
    user.settle()
    turn_to(window)
    assert (user.problem.depot, user.problem.speed) == (WORKS, 30)

    # The least total gives one salesman nothing but the kiosk.
    retype(user.form.salesmen, "2\t")
    press("F5")
    await_run(1)
    assert re.fullmatch(r"Proven optimal: \d+\.\d\N{NO-BREAK SPACE}km", live.verdict.text())
    assert live.balance.text.text().startswith("The work is uneven: 7 and 1 stops.")
    click_button(live, "Balance the Work")
    await_run(2)
    balanced, east, west = runs.routes, route_of(ABBEY), route_of(HOTEL)
    assert set(balanced[east]) == {WORKS, ABBEY, OLD_DEPOT, CASTLE, DAIRY}
    assert shown(results.runs)["Run"] == ["2. Longest day", "1. Total length"]
    assert not live.balance.isVisible()

    # The abbey would rather have the other salesman. What would that cost?
    hand.take(hand.on_map(ABBEY))
    hand.carry(hand.on_map(FORGE, GARAGE))
    place, cost, rules = hand.tag
    assert place.startswith(f"Abbey to route {west + 1}, after")
    assert re.fullmatch(r"Longest day \+.+, total \+\d+\.\d km", cost)
    assert rules == "Breaks no rule."
    hand.drop()
    assert route_of(ABBEY) == west
    assert live.verdict.text().startswith("By hand: at most")
    press("Ctrl+Z")
    user.settle()
    assert runs.routes == balanced

    # Pinned to him with the hotel, and Solve arranges the rest.
    for city in (ABBEY, HOTEL):
        hand.right_click(hand.on_map(city))
        hand.pick("Pin to", f"Route {west + 1}")
    turn_to(window)
    press("F5")
    await_run(4)
    assert route_of(ABBEY) == route_of(HOTEL) == west
    assert live.verdict.text().startswith("Proven optimal for these pins")
    assert runs.all[1].result.value < runs.current.result.value < runs.all[2].result.value

    # A visit that is chosen in the Timeline is chosen on the map and in the list.
    click_tab(workspace.tabs, "Timeline")
    user.settle()
    chart, route = workspace.timeline.chart, runs.routes[west]
    visit = QPointF(route.schedule.begin[route.index(ABBEY)] + 5, chart.days.lanes[west].middle)
    click(chart.plot.viewport(), chart.plot.mapFromScene(chart.box.mapViewToScene(visit)))
    user.settle()
    assert user.map.scene.marked == ABBEY
    assert results.stops.currentIndex().siblingAtColumn(0).data() == "Abbey"

    # A new name outdates nothing, so the exports come without a warning.
    click_tab(workspace.tabs, "Map")
    user.settle()
    hand.right_click(hand.on_map(ABBEY))
    user.expect(lambda dialog: (turn_to(dialog), write("St Anne\n")))
    hand.pick("Rename")
    turn_to(window)
    names = shown(results.stops)["City"]
    assert names[route.index(ABBEY)] == "St Anne"

    pdf = name_file(tmp_path / "monday.pdf")
    pick_from_menu(window, "File", "Export", "Report as PDF…")
    user.settle()
    assert pages[1 + west][0] == f"Salesman {west + 1}"
    assert [text for text in pages[1 + west] if text in names] == names
    assert "Customer no.: 007" in pages[1 + west]
    assert "St Anne" not in pages[1 + east]
    assert re.search(
        rb"/URI \(https://www.google.com/maps/dir/\S*52.50000,-2.80000", pdf.read_bytes()
    )

    turn_to(window)
    workbook = name_file(tmp_path / "routes.xlsx")
    press("Ctrl+E")
    user.settle()
    sheet = openpyxl.load_workbook(workbook)[f"Salesman {west + 1}"]
    columns = {heading: cells for heading, *cells in sheet.iter_cols(min_row=4, values_only=True)}
    assert columns["City"] == names
    assert columns["Customer no."][route.index(ABBEY)] == "007"
