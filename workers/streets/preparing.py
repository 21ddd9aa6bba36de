"""Prepares a map for routing, once for each map and way of travel.

The data is made in a draft folder under a lock, and renamed when it is whole. So the cache holds
no half-made map, whatever ends the work, and two Toursmiths do not do it twice.
"""

import hashlib
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.folders import cache_folder
from core.model.streets import Travel
from core.osm.identity import digest_of
from core.osm.memory import SMALLER_REGION, free_memory
from core.osm.pieces import DAMAGED
from core.streets.watch import POLL_SECONDS, Watch
from workers.streets import memory
from workers.streets.child import Child
from workers.streets.programs import Programs, as_argument

# Lines of OSRM's log that open a step, with its name and the share that is done by then.
_STEPS = {
    "Parsing in progress": ("reading it", 0.0),
    "Parsing finished": ("sorting its roads", 0.2),
    "Generating edge-expanded graph": ("working out the turns", 0.25),
    "Building r-tree": ("indexing its roads", 0.45),
    "Loading edge-expanded graph": ("finding shortcuts", 0.5),
}
_UNREADABLE = r"(PBF|XML parsing|gzip|bzip2) error|failed to uncompress"  # in osmium's words
_MOST_KEPT = 8  # prepared maps, where each way of travel counts as one


def prepared(path: Path, travel: Travel, programs: Programs, watch: Watch) -> Path:
    """The folder of the prepared data."""
    try:
        folder = cache_folder() / "roads" / f"{_key(path, programs, watch)}-{travel}"
        folder.parent.mkdir(exist_ok=True)
        with _locked(folder.with_suffix(".lock"), watch):
            if not folder.is_dir():
                memory.refuse_too_large(path, watch)
                with _drafted(folder) as draft:
                    _prepare(path, draft, travel, programs, watch)
            os.utime(folder)
        _prune(folder.parent)
    except OSError as error:
        raise InputError(f"Cannot prepare {path}: {error.strerror or error}.") from error
    return folder


def data_in(folder: Path) -> Path:
    """What the names of OSRM's files begin with, which depends on the kind of map."""
    return next(folder.glob("*.osrm.properties"), folder / "map.osrm.properties").with_suffix("")


def _key(path: Path, programs: Programs, watch: Watch) -> str:
    """Another map, or another OSRM, has another key."""
    digest = digest_of(path, partial(watch, "Reading the map"))
    key = hashlib.sha256(bytes.fromhex(digest) + b"%d" % programs.path("extract").stat().st_size)
    for profile in sorted(programs.profiles.rglob("*.lua")):
        key.update(profile.read_bytes())
    return key.hexdigest()[:24]


def _prune(cache: Path) -> None:
    """Delete the maps that were longest out of use, and the drafts of a Toursmith that was killed.

    A server keeps the files that it has open, or on Windows keeps them from being renamed.
    """
    from filelock import FileLock

    with suppress(OSError):  # another Toursmith is pruning
        whole = [each for each in cache.iterdir() if not each.suffix]
        whole.sort(key=lambda each: each.stat().st_mtime_ns)
        for folder in (*cache.glob("*.draft"), *whole[:-_MOST_KEPT]):
            with suppress(OSError), FileLock(folder.with_suffix(".lock"), timeout=0):
                shutil.rmtree(folder.rename(folder.with_suffix(".draft")))


@contextmanager
def _locked(path: Path, watch: Watch) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    while not lock.is_locked:
        try:
            lock.acquire(timeout=POLL_SECONDS)
        except Timeout:
            watch("Waiting for another Toursmith to prepare the map", None)
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _drafted(folder: Path) -> Iterator[Path]:
    draft = folder.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)  # of a Toursmith that was killed
    draft.mkdir()
    try:
        yield draft
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _prepare(path: Path, draft: Path, travel: Travel, programs: Programs, watch: Watch) -> None:
    link = draft / f"map{memory.suffix_of(path)}"  # OSRM writes beside the map
    try:
        link.symlink_to(path)
    except OSError:
        shutil.copyfile(path, link)
    step, share = _STEPS["Parsing in progress"]
    for command in _commands(link, travel, programs):
        with closing(Child(command, programs.environment())) as child:
            child.lower_priority()
            for line in child.lines():
                step, share = next(
                    (s for words, s in _STEPS.items() if words in line), (step, share)
                )
                if share >= 0.5 and (percent := re.fullmatch(r"(\d+)%", line)):
                    share = max(share, 0.5 + 0.0045 * int(percent[1]))
                watch(f"Preparing the map, once: {step}", share)
                if not line and free_memory() < memory.RESERVE:
                    fault = f"The memory ran out while {path.name} was prepared."
                    raise InputError(f"{fault} {SMALLER_REGION}")
            if failure := child.failure():
                if "no edges remaining" in failure:
                    raise InputError(f"{path.name} has no roads for travel by {travel}.")
                if re.search(_UNREADABLE, failure):
                    raise InputError(f"{path.name}: {DAMAGED}")
                raise InputError(f"{path.name} could not be prepared. {failure}.")
    link.unlink()


def _commands(path: Path, travel: Travel, programs: Programs) -> Iterator[list[str | Path]]:
    yield [
        programs.path("extract"),
        "--profile",
        as_argument(programs.profile(travel)),
        as_argument(path),
    ]
    yield [programs.path("contract"), as_argument(data_in(path.parent))]
