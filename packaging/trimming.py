"""What PyInstaller would bundle although Toursmith never uses it."""

import sys
from collections.abc import Iterable
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]  # PyInstaller's: the name in the bundle, the source, the kind


def _parts(package: str, names: str) -> list[str]:
    return [f"{package}.{name}" for name in names.split()]


# Each is the optional import of some library. The tests check that Toursmith loads none of them.
UNUSED_MODULES = [
    *_parts("PySide6", "QtDBus QtNetwork QtQml QtQuick QtUiTools QtXml"),
    *_parts("scipy", "cluster datasets differentiate fftpack integrate interpolate io"),
    *_parts("scipy", "ndimage odr signal stats"),
    *_parts("dask", "array bag dataframe"),
    *_parts("pyqtgraph", "examples flowchart jupyter opengl"),
    "_pytest",
    "bokeh",
    "hypothesis",
    "IPython",
    "matplotlib",
    "mypy",
    "pandas",
    "PIL",
    "pkg_resources",
    "pytest",
    "readline",
    "setuptools",
    "tkinter",
]

# For each folder of Qt plug-ins that is kept, the words that pick its files ("" picks all).
_QT_PLUGINS = {
    "iconengines": ("svg",),
    "imageformats": ("svg", "jpeg"),
    "platforminputcontexts": ("compose", "ibus"),
    "platforms": ("xcb", "wayland", "windows", "cocoa", "offscreen"),
    "platformthemes": ("xdgdesktopportal",),
    "printsupport": ("cups",),  # without it, Linux offers no printer
    "styles": ("",),
    "wayland-decoration-client": ("",),
    "wayland-graphics-integration-client": ("wayland-egl",),  # without it, no title bar
    "wayland-shell-integration": ("xdg-shell",),
}


def trim(binaries: Iterable[Entry], data: Iterable[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Drop Qt's unused plug-ins and translations, and the libraries that only they needed."""
    binaries = [entry for entry in binaries if _wanted(PurePath(entry[0]))]
    gone = _orphans(binaries) if sys.platform == "linux" else set()

    def kept(entries: Iterable[Entry]) -> list[Entry]:
        return [e for e in entries if _wanted(path := PurePath(e[0])) and path.name not in gone]

    return kept(binaries), kept(data)


def _wanted(path: PurePath) -> bool:
    if path.parts[0] != "PySide6":
        return True
    if "plugins" in path.parts:
        return any(word in path.name for word in _QT_PLUGINS.get(path.parent.name, ()))
    return "translations" not in path.parts and path.name != "opengl32sw.dll"


def _orphans(binaries: list[Entry]) -> set[str]:
    """The libraries of Qt and of the system that no other binary links to."""
    candidates, needed = set(), set()
    for name, source, kind in binaries:
        path = PurePath(name)
        shared = path.parent.as_posix() in (".", "PySide6/Qt/lib") and kind == "BINARY"
        if shared and not path.name.startswith("libpython"):
            candidates.add(path.name)
        elif kind != "SYMLINK":
            needed |= {library for library, _ in get_imports(source)}  # indirect ones too
    return candidates - needed
