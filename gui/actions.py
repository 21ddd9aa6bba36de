"""Turns the table of commands into Qt's actions, menus and toolbar."""

from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QToolBar, QToolButton

from gui import preferences
from gui.commands import COMMANDS, EXPORT, FILE, TOOLBAR, Command
from gui.frame import Frame
from gui.icons import icon
from gui.shortcuts import ShortcutsFirst
from gui.theme import theme, watch
from gui.widgets import literal, tip
from resources.catalogue import EXAMPLES


class Actions(QObject):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self._window = window
        self._menus: dict[str, QMenu] = {}
        self._actions = {command.name: self._make(command) for command in COMMANDS}
        for command in COMMANDS:
            if command.group:
                self._menu(command.menu.partition("/")[0]).addSeparator()
            self._menu(command.menu).addAction(self[command.name])
        self._add_file_lists()
        self._add_toolbar()
        ShortcutsFirst(window, self._actions.values())
        watch(self._restyle)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def refresh(self) -> None:
        for command in COMMANDS:
            action = self[command.name]
            action.setEnabled(bool(command.enabled(self._window)))
            action.setChecked(bool(command.checked and command.checked(self._window)))
        document = self._window.session.document
        self["undo"].setText(f"&Undo {document.undoable or ''}".strip())
        self["redo"].setText(f"&Redo {document.redoable or ''}".strip())
        self._word_pause(paused=self._window.session.solver.paused)
        self._export.setEnabled(document.problem is not None)

    def _word_pause(self, *, paused: bool) -> None:
        action, word = self["pause"], "Resume" if paused else "Pause"
        action.setToolTip(action.toolTip().replace(action.iconText(), word))
        action.setText(f"&{word}")
        action.setIconText(word)
        action.setIcon(icon("solve" if paused else "pause"))

    def _make(self, command: Command) -> QAction:
        action = QAction(command.title, self._window, checkable=command.checked is not None)
        keys = [
            each
            for key in command.keys
            for each in (
                [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
            )
        ]
        action.setShortcuts(list({key.toString(): key for key in keys}.values()))
        action.setIconText(command.title.replace("&", "").rstrip("…"))
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        hint = command.hint or action.iconText()
        action.setToolTip(tip(f"{hint} ({shortcut})" if shortcut else hint))
        action.setIconVisibleInMenu(False)
        action.triggered.connect(lambda: self._carry_out(command))
        return action

    def _carry_out(self, command: Command) -> None:
        # A field hands over what was typed in it only when it loses the focus.
        if focused := QApplication.focusWidget():
            focused.clearFocus()
            if focused.isVisible():
                focused.setFocus()
        command.run(self._window)
        self.refresh()

    def _menu(self, path: str) -> QMenu:
        if path not in self._menus:
            above, _, title = path.rpartition("/")
            self._menus[path] = menu = QMenu(title, self._window)
            (self._menu(above) if above else self._window.menuBar()).addMenu(menu)
        return self._menus[path]

    def _add_file_lists(self) -> None:
        self._recent = QMenu("Open &Recent", self._window)
        self._recent.aboutToShow.connect(self._list_recent)
        examples = QMenu("Open an E&xample", self._window)
        for example in EXAMPLES:
            examples.addAction(example.title, partial(self._window.files.open_example, example))
        for menu in (self._recent, examples):
            self._menu(FILE).insertMenu(self["open-clipboard"], menu)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in preferences.recent_files():
            self._recent.addAction(literal(str(path)), partial(self._window.files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("No files yet").setEnabled(False)

    def _add_toolbar(self) -> None:
        bar = QToolBar("Toolbar", self._window, movable=False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(18, 18))
        bar.toggleViewAction().setVisible(False)
        for name in TOOLBAR:
            bar.addAction(self[name]) if name else bar.addSeparator()
        if solve := bar.widgetForAction(self["solve"]):
            solve.setProperty("role", "primary")
        self._export = QToolButton()
        self._export.setText("Export")
        self._export.setToolButtonStyle(bar.toolButtonStyle())
        self._export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._export.setMenu(self._menu(EXPORT))
        bar.addWidget(self._export)
        self._window.addToolBar(bar)

    def _restyle(self) -> None:
        self._export.setIcon(icon("export"))
        for command in COMMANDS:
            if command.icon:
                colour = theme().paper if command.name == "solve" else None
                self[command.name].setIcon(icon(command.icon, colour))
