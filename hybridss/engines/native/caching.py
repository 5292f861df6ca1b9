"""Numba's cache on disk, made to outlast a cut file and a folder that denies writing."""

from __future__ import annotations

import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching


class _Probing:
    """Numba tries a folder with `tempfile`, which on Windows can go on for hours if denied."""

    get_cache_path: Any

    def ensure_cache_path(self) -> None:
        folder = Path(self.get_cache_path())
        folder.mkdir(parents=True, exist_ok=True)
        probe = folder / f"{secrets.token_hex(8)}.tmp"
        probe.touch(exist_ok=False)
        probe.unlink()


class _Results(caching.CompileResultCacheImpl):
    _locator_classes = tuple(
        type(locator.__name__, (_Probing, locator), {})
        for locator in caching.CacheImpl._locator_classes
    )


class KernelCache(caching.FunctionCache):
    """Making one raises RuntimeError if no folder is writable."""

    _impl_class = _Results

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except MemoryError:
            raise
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk or a damaged index; the kernel works all the same
            super().save_overload(sig, data)
