"""Getting kernels ready before the clock of a run starts."""

from collections.abc import Callable

from filelock import FileLock

from core.compiled.cache import remove_unused
from core.compiled.kernel import KERNELS
from core.folders import cache_folder


def prepare_kernels(on_compiling: Callable[[int, int], None] = lambda done, count: None) -> None:
    """Load the kernels of every module imported so far, and compile those that are not cached.

    One process compiles while the others wait and then load its work. `on_compiling` hears how
    many kernels are done, and is not called at all when the cache holds every one.
    """
    waiting = [kernel for kernel in KERNELS if "dispatcher" not in vars(kernel)]
    missing = [kernel for kernel in waiting if kernel.cache.read() is None]
    if missing:
        on_compiling(0, len(missing))
        for done, kernel in enumerate(missing, 1):
            with FileLock(cache_folder() / "locks" / f"{kernel.__module__}.lock"):
                _ = kernel.dispatcher
            on_compiling(done, len(missing))
        remove_unused()
    for kernel in waiting:
        _ = kernel.dispatcher
