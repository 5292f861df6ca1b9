"""Shows the readers' notices as plain lines on standard error."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hybridss.cli.terminal.streams import say
from hybridss.errors import InputNotice


@contextmanager
def showing_notices() -> Iterator[None]:
    shown: set[str] = set()
    with warnings.catch_warnings(action="always", category=InputNotice):
        show_other = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
            if not issubclass(category, InputNotice):
                show_other(message, category, *rest, **more)
            elif str(message) not in shown:
                shown.add(str(message))
                say(f"notice: {message}")

        warnings.showwarning = show
        yield
