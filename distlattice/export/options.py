"""The check of a user's options against what a picture or a writer takes."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

from ..support.errors import DistLatticeError, brief
from ..support.limits import amount


def taken_by(function: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(function).parameters)


def check_known(options: Iterable[str], known: list[str], what: str) -> None:
    if unknown := [option for option in options if option not in known]:
        raise DistLatticeError(
            f"{what} has no option {brief(unknown[0])}; it takes {', '.join(known) or 'none'}"
        )


def with_limits(options: dict[str, Any]) -> dict[str, Any]:
    """Copy the options, with each limit as an integer."""
    limits = {name: value for name, value in options.items() if name.startswith("max_") and value is not None}
    return options | {name: amount(value, name) for name, value in limits.items()}
