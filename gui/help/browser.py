"""The Help window: the contents or what was found on the left, and a page on the right."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QMouseEvent, QShortcut
from PySide6.QtWidgets import (
    QLineEdit,
    QSplitter,
    QStackedWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from gui.dialogs.base import Dialog
from gui.help import manual
from gui.help.manual import Section
from gui.help.page import PageView
from gui.model.tasks import Tasks
from gui.widgets import column, flat_button, holding, label, row, tip
from resources import MANUAL

Key = QKeySequence.StandardKey

_PLACE = Qt.ItemDataRole.UserRole  # of an item's section, among all


class HelpBrowser(Dialog):
    def __init__(self, parent: QWidget, tasks: Tasks) -> None:
        super().__init__(parent)
        self.setWindowTitle("Toursmith Manual")
        self._sections: list[Section] = []
        self._entries: list[QTreeWidgetItem] = []  # of the contents
        self.view = PageView()
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Find in the manual")
        self.contents, self.found = self._tree("Contents"), self._tree("Sections found")
        self.found.setRootIsDecorated(False)
        self._lists, self.count = QStackedWidget(), label(role="muted")
        self.back, self.forward = QAction("‹ Back", self), QAction("Forward ›", self)
        for action, key, available, go in (
            (self.back, Key.Back, self.view.backwardAvailable, self.view.backward),
            (self.forward, Key.Forward, self.view.forwardAvailable, self.view.forward),
        ):
            action.setShortcuts(key)
            action.setEnabled(False)
            action.triggered.connect(go)
            available.connect(action.setEnabled)
        self._lay_out()
        self.search.textChanged.connect(self._find)
        self.search.returnPressed.connect(lambda: self._step(1))
        self.view.sourceChanged.connect(self._follow_page)
        for key, act in (
            (Key.Find, self._begin_search),
            (Key.FindNext, lambda: self._step(1)),
            (Key.FindPrevious, lambda: self._step(-1)),
        ):
            QShortcut(key, self).activated.connect(act)
        tasks.run(manual.read_sections, self._list)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        buttons = {Qt.MouseButton.BackButton: self.back, Qt.MouseButton.ForwardButton: self.forward}
        if action := buttons.get(event.button()):
            action.trigger()

    def _tree(self, name: str) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setHeaderHidden(True)
        tree.setIndentation(14)
        tree.setAccessibleName(name)
        tree.setProperty("role", "contents")
        tree.currentItemChanged.connect(self._open)
        tree.itemClicked.connect(self._open)
        return tree

    def _lay_out(self) -> None:
        for tree in (self.contents, self.found):
            self._lists.addWidget(tree)
        self.count.hide()
        buttons = row(flat_button(self.back), flat_button(self.forward), None)
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(holding(column(buttons, self.search, self.count, self._lists, margin=8)))
        split.addWidget(self.view)
        split.setStretchFactor(1, 1)
        split.setSizes([250, 750])
        self.setLayout(column(split))
        self.resize(1000, 700)
        self.view.setFocus()

    def _list(self, sections: list[Section]) -> None:
        """A page holds its main headings, and a folder's README the folder's other pages."""
        self._sections, pages = sections, dict[Path, QTreeWidgetItem]()
        for place, (page, level, title, *_) in enumerate(sections):
            if level <= 2:
                head = page if page in pages else page.with_name("README.md")
                item = _item(title, place)
                pages.get(head, self.contents.invisibleRootItem()).addChild(item)
                pages.setdefault(page, item)
                self._entries.append(item)
        self._follow_page()
        self._find()

    def _find(self) -> None:
        words = self.search.text().split()
        titles = {each.page: each.title for each in self._sections if each.level == 1}
        found = manual.find(self._sections, words) if words else []
        self.found.clear()
        for each in found:
            title = each.title if each.level == 1 else f"{each.title}  ·  {titles[each.page]}"
            self.found.addTopLevelItem(_item(title, self._sections.index(each)))
        self.count.setText(f"{len(found)} found. Enter shows the next." if found else "Not found.")
        self.count.setVisible(bool(words))
        self._lists.setCurrentWidget(self.found if words else self.contents)
        self.view.mark(words)

    def _step(self, step: int) -> None:
        if count := self.found.topLevelItemCount():
            place = (self.found.currentIndex().row() + step) % count
            self.found.setCurrentIndex(self.found.model().index(place, 0))

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _open(self, item: QTreeWidgetItem | None) -> None:
        if item:
            section = self._sections[item.data(0, _PLACE)]
            self.view.go_to(section.page, section.anchor if section.level > 1 else "")
            self.view.show_next_mark()

    def _follow_page(self) -> None:
        """Mark the heading in the contents, or else the page."""
        here, chosen = (self.view.page, self.view.source().fragment()), None
        for item in self._entries:
            section = self._sections[item.data(0, _PLACE)]
            if section.page == here[0] and (section.level == 1 or section.anchor == here[1]):
                chosen = item
        if chosen:
            self.contents.blockSignals(True)
            self.contents.setCurrentItem(chosen)
            self.contents.blockSignals(False)
            chosen.setExpanded(True)


def _item(title: str, place: int) -> QTreeWidgetItem:
    item = QTreeWidgetItem([title])
    item.setData(0, _PLACE, place)
    item.setToolTip(0, tip(title))  # which a narrow list cuts short
    return item


def show_manual(window: QWidget, tasks: Tasks, page: str = "", anchor: str = "") -> None:
    """Without a page, where the reader left off."""
    browser = window.findChild(HelpBrowser) or HelpBrowser(window, tasks)
    browser.show()
    browser.raise_()
    browser.activateWindow()
    if page or browser.view.source().isEmpty():
        browser.view.go_to(MANUAL / page if page else manual.FIRST_PAGE, anchor)
