"""Form fields. Each says `edited` for what the user did, and never for what the program set."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QFormLayout,
    QLineEdit,
    QSizePolicy,
    QSpinBox,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QWidget,
)

from core.errors import InputError
from core.formats.tables.block import parse_number
from core.model.cities import find_city
from core.model.instance import Instance
from core.model.settings import Setting
from gui.theme import theme
from gui.widgets import Part, column, decimal_mark, holding, label, row, tip, typed

Index = QModelIndex | QPersistentModelIndex

_MOST_LISTED = 1000  # cities in a drop-down list; the others can be typed
_DETAIL = Qt.ItemDataRole.AccessibleDescriptionRole


class Count(QSpinBox):
    """A whole number. With `none`, the least value reads as that word."""

    edited = Signal()

    def __init__(self, least: int, most: int = 9_999_999, none: str = "") -> None:
        super().__init__()
        self.setRange(least, most)
        self.setSpecialValueText(none)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(48)
        self.valueChanged.connect(self.edited)

    def put(self, value: int | None) -> None:
        self.blockSignals(True)
        self.setValue(self.minimum() if value is None else min(value, self.maximum()))
        self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()  # scrolling the form must not change it


class Phrase(QLineEdit):
    """A typed value, or nothing."""

    edited = Signal()

    def __init__(self, none: str, parse: Callable[[str], Any], show: Callable[[Any], str]) -> None:
        super().__init__(placeholderText=none)
        self._parse, self._show = parse, show
        self.editingFinished.connect(self.edited)

    def put(self, value: Any) -> None:
        self.setText("" if value is None else self._show(value))

    def value(self) -> Any:
        text = self.text().strip()
        if text.casefold() in ("", "none"):
            return None
        try:
            return self._parse(text)
        except InputError as error:
            raise InputError(f"{self.accessibleName()}: {error}") from error


class Amount(Phrase):
    """Any number, with the user's decimal mark, or nothing."""

    def __init__(self, none: str) -> None:
        super().__init__(none, lambda text: parse_number(text, decimal_mark()), typed)


class Timing(Phrase):
    """A time or a shift, shown as a clock shows it wherever the problem's times are minutes."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(
            setting.blank, setting.kind.parse, lambda value: setting.shown(value, clock=self.clock)
        )
        self.clock = False


class Choice(QComboBox):
    """One of a few things, each of which may have a line of explanation."""

    edited = Signal()

    def __init__(self, *titles: str) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(80)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.addItems(titles)
        self.activated.connect(self.edited)

    def explain(self, index: int, detail: str, *, enabled: bool = True) -> None:
        if not isinstance(self.itemDelegate(), _TwoLines):
            self.setItemDelegate(_TwoLines(self))
        self.setItemData(index, detail, _DETAIL)
        self.setItemData(index, tip(detail), Qt.ItemDataRole.ToolTipRole)
        if isinstance(model := self.model(), QStandardItemModel):
            model.item(index).setEnabled(enabled)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(640, self.view().sizeHintForColumn(0) + 24))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Pick(Choice):
    """A choice among values."""

    def offer(self, titles: dict[Any, str], value: Any) -> None:
        self._values = list(titles) if value in titles else [*titles, value]
        self.clear()
        self.addItems([titles.get(each, str(each or "Automatic")) for each in self._values])
        self.setCurrentIndex(self._values.index(value))

    def value(self) -> Any:
        return self._values[self.currentIndex()]


class _TwoLines(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, box = theme(), option.rect.adjusted(8, 4, -8, -4)
        chosen = option.state & QStyle.StateFlag.State_Selected
        strength = 1.0 if index.flags() & Qt.ItemFlag.ItemIsEnabled else 0.5
        painter.save()
        painter.fillRect(option.rect, colours.tint(colours.accent, 0.18 if chosen else 0))
        painter.setFont(option.font)
        painter.setPen(colours.tint(colours.ink, strength))
        painter.drawText(box, Qt.AlignmentFlag.AlignTop, index.data())
        painter.setFont(self._small(option.font))
        painter.setPen(colours.muted)
        painter.drawText(box, Qt.AlignmentFlag.AlignBottom, index.data(_DETAIL))
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        detail = QFontMetrics(self._small(option.font)).size(0, index.data(_DETAIL) or " ")
        return detail + QSize(16, option.fontMetrics.height() + 9)

    @staticmethod
    def _small(font: QFont) -> QFont:
        small = QFont(font)
        small.setPointSizeF(0.9 * font.pointSizeF())
        return small


class CityChoice(Choice):
    """A city from the list, or by its typed number or name. With `none`, it may be no city."""

    warned = Signal(str)

    def __init__(self, none: str = "") -> None:
        super().__init__()
        self._none = none
        self._instance: Instance | None = None
        self._entries: dict[str, int | None] = {}
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if (completer := self.completer()) and (line := self.lineEdit()):
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            line.editingFinished.connect(self.edited)

    def put(self, instance: Instance, city: int | None) -> None:
        before, self._instance = self._instance, instance
        if before is None or before.names is not instance.names or before.size != instance.size:
            cities = [None] * bool(self._none) + list(range(min(instance.size, _MOST_LISTED)))
            self._entries = {self._entry(instance, each): each for each in cities}
            self.clear()
            self.addItems(list(self._entries))
        text = self._entry(instance, city)
        self._entries[text] = city
        self.setCurrentIndex(self.findText(text))
        self.setEditText(text)
        if line := self.lineEdit():
            line.setCursorPosition(0)

    def value(self) -> int | None:
        text = self.currentText()
        if text in self._entries or self._instance is None or (self._none and not text.strip()):
            return self._entries.get(text)
        city, warning = find_city(self._instance, text)
        if warning:
            self.warned.emit(warning)
        return city

    def _entry(self, instance: Instance, city: int | None) -> str:
        if city is None:
            return self._none
        name = instance.label(city)
        return name if name == str(city + 1) else f"{city + 1} · {name}"


class Form(QFormLayout):
    def __init__(self) -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.setVerticalSpacing(6)

    def add(self, title: str, hint: str, *parts: Part) -> QWidget:
        """A row whose fields take their accessible name from the title."""
        fields = [part for part in parts if isinstance(part, QWidget)]
        caption, holder = label(title, wrap=False), holding(row(*parts, spacing=4))
        caption.setBuddy(fields[0])
        caption.setMinimumWidth(caption.fontMetrics().horizontalAdvance("Fewest stops") + 6)
        for widget in (caption, *fields):
            widget.setToolTip(widget.toolTip() or tip(hint))
            widget.setAccessibleName(widget.accessibleName() or title)
        self.addRow(caption, holder)
        return holder


class Fold(QWidget):
    """A heading that shows and hides a form."""

    def __init__(self, title: str, form: Form) -> None:
        super().__init__()
        self.head = QToolButton()
        self.head.setText(title)
        self.head.setCheckable(True)
        self.head.setProperty("role", "fold")
        self.head.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.head.setIconSize(QSize(9, 9))
        self.head.toggled.connect(self._unfold)
        self._body = QWidget()
        self._body.setLayout(form)
        self.setLayout(column(self.head, self._body))
        self._unfold(False)

    def _unfold(self, unfolded: bool) -> None:
        self.head.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self._body.setVisible(unfolded)
