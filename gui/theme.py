"""Light and dark colours, and the one switch between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    """The route colours follow Okabe and Ito's palette, which suits colour-blind eyes."""

    paper: QColor  # behind maps, plots and tables
    panel: QColor
    line: QColor
    ink: QColor
    muted: QColor
    accent: QColor
    good: QColor
    bad: QColor
    caution: QColor
    water: QColor
    colours: tuple[str, ...]

    @property
    def faint(self) -> QColor:
        """For a default that stands in a blank cell."""
        return self.tint(self.muted, 0.7)

    def series(self, index: int) -> QColor:
        """The colour of a route or a run."""
        return QColor(self.colours[index % len(self.colours)])

    def tint(self, colour: QColor, strength: float) -> QColor:
        """A colour thinned with the paper's."""
        ink, paper = colour, self.paper
        pairs = (ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue())
        red, green, blue = (round(strength * a + (1 - strength) * b) for a, b in pairs)
        return QColor(red, green, blue)


LIGHT = Theme(
    paper=QColor("#ffffff"),
    panel=QColor("#f3f5f8"),
    line=QColor("#d8dde4"),
    ink=QColor("#1c2430"),
    muted=QColor("#5f6b7a"),
    accent=QColor("#0b66b2"),
    good=QColor("#00775a"),
    bad=QColor("#b8321a"),
    caution=QColor("#c98500"),
    water=QColor("#cfe1ee"),
    colours=(
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#5d3a9b",
        "#7a6a20",
    ),
)
DARK = Theme(
    paper=QColor("#171b21"),
    panel=QColor("#222830"),
    line=QColor("#39424e"),
    ink=QColor("#e6eaf0"),
    muted=QColor("#9aa6b5"),
    accent=QColor("#5cb0f0"),
    good=QColor("#3fd0a2"),
    bad=QColor("#ff8f78"),
    caution=QColor("#f0b53c"),
    water=QColor("#213446"),
    colours=(
        "#56b4e9",
        "#f2803a",
        "#20c497",
        "#e394c1",
        "#f0e442",
        "#4f80e8",
        "#b39bf0",
        "#c9b98a",
    ),
)


class _Switch(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.appearance = "system"
        self.theme: Theme | None = None
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.apply)

    def apply(self) -> None:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_dark if self.appearance == "system" else self.appearance == "dark"
        chosen, application = DARK if dark else LIGHT, QApplication.instance()
        if chosen is not self.theme and isinstance(application, QApplication):
            self.theme = chosen
            application.setPalette(_palette(chosen))
            application.setStyleSheet(_style_sheet(chosen))
            self.changed.emit()


_switch = cache(_Switch)


def theme() -> Theme:
    return _switch().theme or LIGHT


def appearance() -> str:
    return _switch().appearance


def set_appearance(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    if _switch().theme is None:
        QApplication.setStyle("Fusion")  # the one style that obeys a palette on every platform
    _switch().appearance = choice
    _switch().apply()


def watch(restyle: Callable[[], None]) -> None:
    """Call a widget's method now, and after each change of theme for as long as it lives."""
    _switch().changed.connect(restyle)
    restyle()


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(colours.panel.lighter(115 if colours is DARK else 101), colours.panel)
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), colours.ink),
        ((role.Base, role.ToolTipBase, role.HighlightedText), colours.paper),
        ((role.AlternateBase,), colours.panel),
        ((role.Highlight, role.Link, role.Accent), colours.accent),
        ((role.PlaceholderText,), colours.muted),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colours.tint(colours.muted, 0.65))
    return palette


def _style_sheet(colours: Theme) -> str:
    paper, panel, line = colours.paper.name(), colours.panel.name(), colours.line.name()
    ink, muted, accent = colours.ink.name(), colours.muted.name(), colours.accent.name()
    chosen = colours.tint(colours.accent, 0.16).name()
    banners = (("note", colours.accent), ("caution", colours.caution), ("error", colours.bad))
    return (
        "".join(
            f"""*[role="{role}"] {{ background: {colours.tint(colour, 0.14).name()}; padding: 6px;
            border-left: 3px solid {colour.name()}; }}"""
            for role, colour in banners
        )
        + f"""
        QLabel[role="muted"] {{ color: {muted}; }}
        QLabel[role="heading"] {{ font-weight: 600; }}
        QLabel[role="title"] {{ font-size: 22pt; font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: 11pt; font-weight: 600; }}
        QLabel[role="good"] {{ color: {colours.good.name()}; font-weight: 600; }}
        QLabel[role="bad"] {{ color: {colours.bad.name()}; font-weight: 600; }}
        QFrame[role="sheet"] {{ background: {paper}; border: 1px solid {line}; }}
        QFrame[role="floating"] {{ background: {paper}; border: 1px solid {muted};
            border-radius: 6px; }}
        QFrame[role="drop"] {{ border: 2px solid {accent}; }}
        QLabel[role="place"], QLabel[role="aimed"] {{ border: 1px dashed {muted};
            border-radius: 4px; padding: 6px 10px; }}
        QLabel[role="aimed"] {{ background: {chosen}; border: 1px solid {accent}; }}
        QToolBar {{ border: none; border-bottom: 1px solid {line}; padding: 3px; spacing: 2px; }}
        QToolBar::separator {{ background: {line}; width: 1px; margin: 5px 8px; }}
        QToolBar QToolButton, QToolButton[role="flat"] {{
            border: 1px solid transparent; border-radius: 5px; padding: 3px 7px; }}
        QToolBar QToolButton:hover, QToolButton[role="flat"]:hover {{ background: {line}; }}
        QToolBar QToolButton:checked, QToolButton[role="flat"]:checked {{ background: {chosen}; }}
        QToolButton[role="flat"] {{ border-color: {line}; padding: 2px 6px; }}
        QToolButton[role="flat"]:focus {{ border-color: {accent}; }}
        QToolBar QToolButton::menu-indicator {{ image: none; }}
        QToolBar QToolButton[role="primary"]:enabled {{
            background: {accent}; color: {paper}; }}
        QToolButton[role="fold"] {{ border: 1px solid transparent; font-weight: 600; }}
        QToolButton[role="fold"]:focus {{ color: {accent}; }}
        QPushButton[role="card"] {{ background: {paper}; border: 1px solid {line};
            border-radius: 7px; }}
        QPushButton[role="card"]:hover, QPushButton[role="card"]:focus {{ border-color: {accent}; }}
        QTabBar[role="tabs"]::tab {{ color: {muted}; padding: 6px 14px; border: none;
            border-bottom: 2px solid transparent; }}
        QTabBar[role="tabs"]::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
        QTabBar[role="tabs"]::tab:selected:focus {{ color: {accent}; }}
        QTableView {{ gridline-color: {colours.tint(colours.line, 0.6).name()};
            border: 1px solid {line}; selection-color: {ink};
            selection-background-color: {colours.tint(colours.accent, 0.22).name()}; }}
        QHeaderView {{ background: {paper}; }}
        QHeaderView::section, QTableCornerButton::section {{ background: {panel}; color: {muted};
            border: none; border-bottom: 1px solid {line}; padding: 3px 5px; }}
        QCheckBox::indicator:unchecked, QTableView::indicator:unchecked {{ width: 12px;
            height: 12px; background: {paper}; border: 1px solid {muted}; border-radius: 2px; }}
        QCheckBox::indicator:unchecked:focus {{ border-color: {accent}; }}
        QToolBar[role="strip"] {{ border: none; padding: 0; spacing: 4px; }}
        QToolBar[role="strip"] QToolButton {{ border-color: {line}; padding: 2px 6px; }}
        QToolBar[role="strip"] QToolBarExtension {{ border-color: transparent; padding: 0; }}
        QTreeView[role="contents"] {{ background: {panel}; border: none; }}
        QTreeView[role="contents"]::item {{ padding: 3px 0; }}
        QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
        QSplitter::handle {{ background: {panel}; }}
        QMenu {{ border: 1px solid {colours.tint(colours.muted, 0.6).name()}; }}
        QToolTip {{ color: {ink}; background: {paper}; border: 1px solid {line}; padding: 3px; }}
    """
    )
