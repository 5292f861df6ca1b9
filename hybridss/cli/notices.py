"""Shows the readers' notices and warnings as plain lines on standard error, each once."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from hybridss.cli.terminal.streams import say
from hybridss.errors import InputNotice, InputWarning


class Said(NamedTuple):
    notices: list[str]
    warnings: list[str]


@contextmanager
def showing_notices() -> Iterator[Said]:
    """Gives what it has shown, for a summary to repeat."""
    said = Said([], [])
    with warnings.catch_warnings(action="always", category=InputNotice):
        show_other = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
            is_serious = issubclass(category, InputWarning)
            shown = said.warnings if is_serious else said.notices
            if not issubclass(category, InputNotice):
                show_other(message, category, *rest, **more)
            elif str(message) not in shown:
                shown.append(str(message))
                say(f"{'warning' if is_serious else 'notice'}: {message}")

        warnings.showwarning = show
        yield said
