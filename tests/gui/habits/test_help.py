"""The manual inside the application, and the plain words for the solver's terms."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel, QTreeWidgetItemIterator

from gui.help import manual
from gui.help.browser import HelpBrowser
from tests.support.data import ROOT
from tests.support.keyboard import press, write
from tests.support.mouse import pick_from_menu
from tests.support.problems import scattered
from tests.support.window import answer_for

DOCS = ROOT / "docs"
JARGON = re.compile(r"\b(LP|Cuts|Nodes|Patience|incumbent)\b")


def opened(user):
    user.settle()
    (browser,) = user.window.findChildren(HelpBrowser)
    user.wait(browser.isActiveWindow, 30)
    return browser


def click_link(view, words):
    cursor = view.document().find(words)
    while not (cursor.isNull() or cursor.charFormat().isAnchor()):
        cursor = view.document().find(words, cursor)
    cursor.setPosition(cursor.selectionStart() + 2)
    view.setTextCursor(cursor)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect().center())


def in_sight(view, words):
    return view.viewport().rect().contains(view.cursorRect(view.document().find(words)))


def titles(tree):
    return [each.value().text(0) for each in QTreeWidgetItemIterator(tree)]


def words_on_show(window):
    widgets = [*window.findChildren(QLabel), *window.findChildren(QAbstractButton)]
    return {each.text(): each for each in widgets if each.isVisible()}


def jargon_on_show(window):
    return {text for text in words_on_show(window) if JARGON.search(text)}


@pytest.fixture
def browser(user):
    press("F1")
    return opened(user)


def test_f1_opens_the_tour_with_its_picture_and_esc_closes_it(browser):
    assert browser.view.toPlainText().startswith("The window\n")
    image = browser.view.document().find("\ufffc").charFormat().toImageFormat()
    picture = browser.view.document().resource(2, image.name())
    assert browser.view.width() / 2 < picture.width() < browser.view.viewport().width()
    press("Esc")
    assert not browser.isVisible()


def test_the_contents_have_every_page_and_a_click_shows_it(browser):
    tree = browser.contents
    first_lines = {page.read_text("utf-8").split("\n")[0]: page for page in DOCS.rglob("*.md")}
    tree.expandAll()
    shown = set()
    for each in QTreeWidgetItemIterator(tree):
        if f"# {each.value().text(0)}" in first_lines:
            tree.scrollToItem(each.value())
            middle = tree.visualItemRect(each.value()).center()
            QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=middle)
            shown.add(browser.view.page)
            assert browser.view.toPlainText().strip()
    assert shown == set(first_lines.values())


def test_a_new_page_is_listed_under_its_folder_unasked(user, tmp_path, monkeypatch):
    for name, title in (("window", "Tour"), ("methods/README", "Ways"), ("methods/a", "Newest")):
        (page := tmp_path / f"{name}.md").parent.mkdir(exist_ok=True)
        page.write_text(f"# {title}\n")
    monkeypatch.setattr(manual, "MANUAL", tmp_path)
    press("F1")
    tree = opened(user).contents
    assert titles(tree) == ["Tour", "Ways", "Newest"] and tree.topLevelItemCount() == 2


def test_a_link_leads_to_its_heading_and_back_returns(user):
    pick_from_menu(user.window, "Help", "Glossary")
    view = opened(user).view
    click_link(view, "path lexisearch")
    assert view.page == DOCS / "methods" / "path-lexisearch.md"
    assert view.source().fragment() == "patience"
    press("Alt+Left")
    assert view.page == DOCS / "glossary.md" and in_sight(view, "path lexisearch")


def test_help_on_keys_scrolls_to_them(user):
    pick_from_menu(user.window, "Help", "Keys")
    view = opened(user).view
    assert not in_sight(view, "Pick an example") and in_sight(view, "leave the table")


def test_a_link_to_the_web_goes_to_the_users_browser(browser, monkeypatch):
    sent = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: sent.append(url.host()))
    browser.view.go_to(DOCS / "roads.md")
    click_link(browser.view, "OSRM")
    assert sent == ["project-osrm.org"] and browser.view.page == DOCS / "roads.md"


def test_finding_a_term_shows_its_entry_first_and_enter_goes_on(browser):
    press("Ctrl+F")
    write("patience\n")
    assert browser.view.page == DOCS / "glossary.md" and in_sight(browser.view, "never to skip")
    assert browser.view.extraSelections()[0].cursor.selectedText() == "Patience"
    write("\n")
    assert browser.view.page.name == "path-lexisearch.md"
    write(" xyzzy\n")
    assert browser.count.text() == "Not found." and browser.isVisible()


@pytest.fixture
def proved(user):
    """A run of Automatic that has nodes and cuts to show."""
    user.load(scattered(5).instance)
    run = answer_for(user.problem, [(0, 1, 2, 3, 4, 0)])
    run.result = replace(run.result, nodes=3, cuts=12)
    user.session.runs.add(run)
    user.settle()


def test_a_planner_meets_no_jargon_until_he_asks_for_details(user, proved):
    assert not jargon_on_show(user.window)
    pick_from_menu(user.window, "View", "Details of the Proof")
    assert jargon_on_show(user.window) == {"LP Solution", "Nodes", "Cuts"}
    pick_from_menu(user.window, "View", "Details of the Proof")
    assert not jargon_on_show(user.window)


def test_choosing_a_method_shows_its_terms_each_with_a_plain_tooltip(user, proved):
    user.workspace.settings.run.method.setFocus()
    write("Path")
    user.settle()
    widgets = words_on_show(user.window)
    for term, words in (
        ("LP Solution", "an easier version of the problem"),
        ("Cuts", "Rules that all real routes keep"),
        ("Nodes", "How many cases"),
        ("Patience", "without finding better routes"),
    ):
        tooltip = widgets[term].toolTip() or widgets[term].parent().toolTip()
        assert words in QTextDocumentFragment.fromHtml(tooltip).toPlainText()
