"""Three decorators that compile a function for the one signature that its annotations give.

    @kernel   what Python calls. It may allocate, and it releases the GIL.
    @hot      what kernels call. It cannot allocate or return arrays, and so it counts no
              references, which in a loop over named tuples of arrays can cost more than the work.
    @inline   a small `hot` function that is always inlined.

A parameter is an `int`, a `float`, a `bool`, an array type of `core.arrays`, or a named tuple of
these. With the signature fixed, every kernel can be compiled ahead, and an array of the wrong type
is an error rather than a pause to compile in the middle of a run. Nothing compiles on import.
"""

import typing
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numba
from numba import types

from core.arrays import Layout
from core.compiled.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
_INNER = {"_nrt": False, "no_cpython_wrapper": True}


class Compiled:
    """A function that numba compiles, or loads from the cache, when it is first needed."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        update_wrapper(self, function)
        self._function = function
        self._options = options

    @cached_property
    def cache(self) -> KernelCache:
        return KernelCache(self._function.__module__, self._function.__qualname__)

    @cached_property
    def dispatcher(self) -> Any:
        hints = typing.get_type_hints(self._function, include_extras=True)
        signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
        dispatcher = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **self._options)(
            self._function
        )
        dispatcher._cache = self.cache
        dispatcher.compile(signature)
        dispatcher.disable_compile()
        return dispatcher

    @property
    def _numba_type_(self) -> Any:
        """How numba sees this object when compiled code calls it."""
        return types.Dispatcher(self.dispatcher)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """Called from Python, an inner function runs interpreted, which is enough for a test."""
        return self._function(*arguments, **named)


class Kernel(Compiled):
    """A compiled function that Python calls."""

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.dispatcher(*arguments, **named)


KERNELS: list[Kernel] = []  # those of every module imported so far


def kernel(function: Function) -> Function:
    KERNELS.append(Kernel(function, _nrt=True, nogil=True, forceinline=False))
    return cast(Function, KERNELS[-1])


def hot(function: Function) -> Function:
    return cast(Function, Compiled(function, forceinline=False, **_INNER))


def inline(function: Function) -> Function:
    return cast(Function, Compiled(function, forceinline=True, **_INNER))


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    for layout in getattr(hint, "__metadata__", ()):
        if isinstance(layout, Layout):
            return types.Array(getattr(types, layout.dtype), layout.dimensions, "C")
    if hasattr(hint, "_fields"):
        fields = typing.get_type_hints(hint, include_extras=True).values()
        return types.BaseTuple.from_types([_numba_type(field) for field in fields], hint)
    raise TypeError(f"a compiled function cannot take {hint!r}")
