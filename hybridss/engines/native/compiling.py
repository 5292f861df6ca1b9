"""How kernels are compiled and cached."""

from __future__ import annotations

import hashlib
import inspect
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core import event as numba_events

from hybridss.engines.native.caching import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Without `_nrt=False`, every use of an array counts references.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}


def kernel(function: Function) -> Function:
    """A function that only other kernels call, and that is copied into each."""
    return _inner(function, forceinline=True)


def routine(function: Function) -> Function:
    """A kernel that is large and seldom reached: one shared copy keeps the compile short."""
    return _inner(function, forceinline=False)


def _inner(function: Function, forceinline: bool) -> Function:
    dispatcher = njit(forceinline=forceinline, no_cpython_wrapper=True, **_OPTIONS)(function)
    declared, resolve = list(function.__annotations__.values()), dispatcher.get_call_template

    # Numba would compile it anew for each width of integer and each literal that it is given.
    def as_annotated(args: Any, keywords: Any) -> Any:
        return resolve(tuple(map(_SCALARS.get, declared, args)), keywords)

    dispatcher.get_call_template = as_annotated
    return cast(Function, dispatcher)


def entry_point(function: Function) -> Function:
    """A kernel that Python calls: cached on disk, and free of the GIL."""
    # Numba's cache is blind to edits in other files, but it names its files after the function.
    folders = Path(__file__).parent, Path(inspect.getfile(function)).parent
    function.__qualname__ += "_" + source_digest(*folders)
    dispatcher = njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # no folder is writable
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def source_digest(*folders: Path) -> str:
    paths = (path for folder in folders for path in sorted(folder.glob("*.py")))
    sources = b"".join(path.read_bytes() for path in paths)
    return hashlib.sha256(sources).hexdigest()[:12]


class _CompileWatch(numba_events.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self.announce, self.compiled = announce, False

    def on_start(self, event: Any) -> None:
        if not self.compiled:
            self.compiled = True
            self.announce()

    def on_end(self, event: Any) -> None:
        pass


def load_kernels(calls: Iterable[Callable[[], object]], announce: Callable[[], object]) -> bool:
    """Makes each call, and says whether any had to compile. If so, it first calls `announce`."""
    watch = _CompileWatch(announce)
    with numba_events.install_listener("numba:compile", watch):
        for call in calls:
            call()
    return watch.compiled
