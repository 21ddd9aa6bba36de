"""Getting kernels ready before the clock of a run starts."""

from collections.abc import Callable

from filelock import FileLock, Timeout

from core.compiled.cache import remove_unused
from core.compiled.kernel import KERNELS, Kernel
from core.folders import cache_folder

PATIENCE = 0.1  # seconds to wait for one module's lock, before the next is tried


def prepare_kernels(on_compiling: Callable[[int, int], None] = lambda done, count: None) -> None:
    """Load the kernels of every module imported so far, and compile those that are not cached.

    Processes that do this at once share the work: each takes a module that no other holds.
    `on_compiling` hears how many kernels are done, and is not called when the cache holds them all.
    """
    waiting = [kernel for kernel in KERNELS if not _loaded(kernel)]
    if missing := _missing(waiting):
        count, told = len(missing), None
        while missing:
            if told != len(missing):
                told = len(missing)
                on_compiling(count - told, count)
            _compile_a_module(missing)
            missing = _missing(missing)
        on_compiling(count, count)
        remove_unused()
    for kernel in waiting:
        _ = kernel.dispatcher


def _loaded(kernel: Kernel) -> bool:
    return "dispatcher" in vars(kernel)


def _missing(kernels: list[Kernel]) -> list[Kernel]:
    return [kernel for kernel in kernels if not _loaded(kernel) and kernel.cache.read() is None]


def _compile_a_module(missing: list[Kernel]) -> None:
    """The first that no other process is at, if there is one."""
    for module in dict.fromkeys(kernel.__module__ for kernel in missing):
        try:
            with FileLock(cache_folder() / "locks" / f"{module}.lock", timeout=PATIENCE):
                for kernel in missing:
                    if kernel.__module__ == module:
                        _ = kernel.dispatcher
                return
        except Timeout:
            continue
