"""Compiles every kernel for the portable target, and gathers the files that a bundle ships."""

import multiprocessing
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from core.methods.table import METHODS
from portable import build_environment


def gather_kernels(folder: Path) -> None:
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(None, context, _aim, (build_environment(),)) as pool:
        # The first methods are made of the later ones, which can compile side by side.
        files = set().union(*pool.map(_compile, reversed(METHODS)))
    folder.mkdir(parents=True)
    for file in files:
        shutil.copy(file, folder)


def _aim(environment: dict[str, str]) -> None:
    os.environ.update(environment)


def _compile(method: str) -> set[Path]:
    # numba reads its target when it is imported, which must therefore follow `_aim`.
    from core.compiled.cache import kernel_folder
    from core.compiled.kernel import KERNELS
    from core.methods.run import prepare

    prepare(METHODS[method])
    return {kernel_folder() / kernel.cache.file_name for kernel in KERNELS}
