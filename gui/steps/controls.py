"""The buttons that drive a player."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from core.model.text import counted
from gui.steps.player import PACES, Mode, Player
from gui.widgets import row


class Controls(QWidget):
    """It keeps no state, so several can stand for one player."""

    def __init__(self, player: Player) -> None:
        super().__init__()
        self._player = player
        self.step = _button("Step", "Take one step of the search")
        self.play = _button("Play", "Take steps at the chosen speed")
        self.seek = _button("To Next Best", "Skip to better routes (the next incumbent)")
        self.finish = _button("To the End", "Fill in every row, as fast as can be")
        self.again = _button("Start Again", "Clear the tables, and take the first step")
        self._modes = {
            Mode.PLAYING: self.play,
            Mode.SEEKING: self.seek,
            Mode.FINISHING: self.finish,
        }
        self.pace = QComboBox()
        self.pace.setAccessibleName("Speed")
        self.pace.addItems([f"{counted(pace, 'row')}/s" for pace in PACES])
        self.again.setMinimumWidth(self.pace.sizeHint().width())  # whose place it takes
        parts = (self.step, self.play, self.pace, self.again, self.seek, self.finish)
        self.setLayout(row(*parts, spacing=4))
        self.again.clicked.connect(player.start_again)
        self.step.clicked.connect(player.step)
        for mode, button in self._modes.items():
            button.setCheckable(True)
            button.clicked.connect(partial(self._toggle, mode))
        self._follow()
        self.pace.currentIndexChanged.connect(lambda place: player.set_pace(PACES[place]))
        player.changed.connect(self._follow)

    def _toggle(self, mode: Mode) -> None:
        self._player.set_mode(Mode.RESTING if self._player.mode is mode else mode)

    def _follow(self) -> None:
        player = self._player
        self.pace.setHidden(player.spent)
        for button in (self.step, *self._modes.values()):
            button.setEnabled(player.can_step and not player.spent)
        self.again.setEnabled(player.can_step)
        self.again.setVisible(player.spent)  # only now, or it would inherit the focus
        for mode, button in self._modes.items():
            button.setChecked(player.mode is mode)
        self.play.setText("Pause" if player.mode is Mode.PLAYING else "Play")
        self.pace.setCurrentIndex(PACES.index(player.pace))


def _button(text: str, hint: str) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(hint)
    button.setMinimumWidth(button.fontMetrics().horizontalAdvance(max(text, "Pause", key=len)) + 12)
    return button
