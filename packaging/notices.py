"""Gathers the licence of everything that went into a bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_KEPT_HERE = Path(__file__).with_name("licences")  # Qt's wheels come without theirs
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_PREFACE = """\
This application contains the software below. Each licence is in the folder of the same name.
The libraries are separate files, which you may replace with compatible ones of your own.

"""


def gather_licences(sources: Iterable[str], folder: Path, wheels: Path) -> None:
    """Fill `folder` with the licences of the owners of `sources`, and an index of them.

    `wheels` is a further folder that packages are installed in.
    """
    files = {Path(source) for source in sources}
    shutil.copytree(_KEPT_HERE, folder)
    index, owners = [], [_python(), *_distributions(files, wheels), *_debian_packages(files)]
    for name, version, texts in owners:
        if not texts and not name.lower().startswith(("pyside6", "shiboken6")):
            raise FileNotFoundError(f"{name} would be bundled without its licence")
        index.append(f"{name} {version}{'' if texts else ' (see Qt)'}\n")
        for place, text in texts.items():
            (folder / name / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(text, folder / name / place)
    (folder / "README.txt").write_text(_PREFACE + "".join(sorted(index, key=str.lower)), "utf-8")


Owner = tuple[str, str, dict[str, Path]]  # a name, a version, and licence files by their new names


def _python() -> Owner:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    texts = [text for folder in folders for text in Path(folder).glob("LICENSE.txt")]
    return "Python", sys.version.split()[0], {text.name: text for text in texts}


def _distributions(files: set[Path], wheels: Path) -> Iterator[Owner]:
    for distribution in metadata.distributions(path=[*sys.path, str(wheels)]):
        owned = {file: Path(str(file.locate())) for file in distribution.files or ()}
        if distribution.name != "toursmith" and not files.isdisjoint(owned.values()):
            texts = {
                "/".join(part for part in file.parts[1:] if part != "licenses"): path
                for file, path in owned.items()
                if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc")
            }
            yield distribution.name, distribution.version, texts


def _debian_packages(files: set[Path]) -> Iterator[Owner]:
    """The owners of the system's libraries, such as the X11 helpers that Qt links to."""
    libraries = [
        file for file in files if file.is_relative_to("/lib") or file.match("/usr/lib/*/*")
    ]
    patterns = [f"/*/{file.resolve().name}" for file in libraries if ".so" in file.suffixes]
    if not patterns:
        return
    if not shutil.which("dpkg-query"):
        raise FileNotFoundError("The licences of system libraries are found only on Debian's kin")
    for package in {line.partition(": ")[0] for line in _query("--search", *patterns)}:
        name = package.partition(":")[0]
        copyright_file = Path("/usr/share/doc", name, "copyright")
        cited = re.findall(
            r"/usr/share/common-licenses/[\w.-]*\w", copyright_file.read_text("utf-8")
        )
        texts = {text.name: text for text in (copyright_file, *map(Path, cited)) if text.is_file()}
        yield name, _query("--show", "--showformat=${Version}", package)[0], texts


def _query(*arguments: str) -> list[str]:
    return subprocess.check_output(["dpkg-query", *arguments], text=True).splitlines()
