"""Compiled kernels on disk, one file each, named after all the source that went into it.

numba's own cache misses an edit in a callee's file, depends on where the program lies, shares an
index that two processes can tear, and crashes on a damaged file. This one has none of those faults.
"""

import contextlib
import hashlib
import os
import pickle
import re
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import compiler, serialize
from numba.core.codegen import get_host_cpu_features
from numba.core.runtime import rtsys

import resources
from core.folders import cache_folder

SHIPPED = resources.FOLDER / "kernels"  # a bundle carries its kernels here
_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (core[\w.]*) import (\([^)]*\)|.*)|^import (core[\w.]*)", re.M)
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_UNUSED_DAYS = 30


def kernel_folder() -> Path:
    return cache_folder() / "kernels"


class KernelCache:
    """What a numba dispatcher asks of its cache, for a function with a single signature."""

    def __init__(self, module: str, name: str) -> None:
        self.file_name = f"{module}.{name}-{_fingerprint(module)}"

    @property
    def cache_path(self) -> str:
        return str(kernel_folder())

    def read(self) -> bytes | None:
        """The stored kernel, unless it is missing or damaged."""
        return _read(SHIPPED / self.file_name) or _read(kernel_folder() / self.file_name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        payload = self.read()
        if payload is None:
            return None
        rtsys.initialize(context)  # `context.refresh()` would import all that compiling needs
        return compiler.CompileResult._rebuild(context, *pickle.loads(payload))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            raise TypeError(f"{self.file_name} holds an address, so it cannot be cached")
        payload = serialize.dumps(compiled._reduce())
        file = kernel_folder() / self.file_name
        partial = file.with_name(f"{file.name}.{os.getpid()}")
        with contextlib.suppress(OSError):  # a full disk only means compiling again next time
            file.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(hashlib.sha256(payload).digest() + payload)
            partial.replace(file)


def remove_unused() -> None:
    """Delete the kernels that no run has loaded for a month, such as an older version's."""
    for file in kernel_folder().glob("core.*"):
        with contextlib.suppress(OSError):
            if time.time() - file.stat().st_mtime > _UNUSED_DAYS * 86400:
                file.unlink()


def _read(file: Path) -> bytes | None:
    try:
        data = file.read_bytes()
    except OSError:
        return None
    if file.parent != SHIPPED:
        with contextlib.suppress(OSError):
            os.utime(file)
    checksum, payload = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


@cache
def _fingerprint(module: str) -> str:
    """A hash of the toolchain, the target, the module and all that it imports from `core`."""
    target = numba.config.CPU_NAME, get_host_cpu_features()
    if numba.config.CPU_FEATURES is not None:
        target = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    toolchain = (sys.implementation.cache_tag, sys.platform, numba.__version__, target)
    digest = hashlib.sha256(repr((*toolchain, numba.config.BOUNDSCHECK)).encode())
    for name in sorted(modules_under(module)):
        digest.update(_source(name))
    return digest.hexdigest()[:16]


def modules_under(module: str) -> set[str]:
    """A module of `core`, and all that it imports from there, directly or not."""
    seen, waiting = {module}, [module]
    while waiting:
        fresh = _imports(waiting.pop()) - seen
        seen |= fresh
        waiting += fresh
    return seen


@cache
def _source(module: str) -> bytes:
    stem = _ROOT.joinpath(*module.split("."))
    files = (stem.with_suffix(".py"), stem / "__init__.py")
    return next((file.read_bytes() for file in files if file.is_file()), b"")


@cache
def _imports(module: str) -> frozenset[str]:
    names: set[bytes] = set()
    for package, members, whole in _IMPORT.findall(_source(module)):
        names.add(package or whole)
        names.update(package + b"." + member for member in re.findall(rb"\b[a-z]\w*", members))
    return frozenset(name.decode() for name in names if _source(name.decode()))
