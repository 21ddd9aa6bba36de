"""What the window remembers from one start to the next. Losing it loses no work."""

from pathlib import Path

from PySide6.QtCore import QSettings

from core.folders import state_folder

_MOST_RECENT = 8


def settings() -> QSettings:
    return QSettings(str(state_folder() / "window.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent", [], list)
    return [Path(str(path)) for path in stored] if isinstance(stored, list) else []


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    settings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
    remember_folder(path)


def last_folder() -> Path:
    return Path(str(settings().value("folder", str(Path.home()))))


def remember_folder(path: Path) -> None:
    """Begin the next file dialog beside this file."""
    settings().setValue("folder", str(path.absolute().parent))
