"""From a name that the user typed in an option to its node."""

from collections.abc import Iterable
from typing import Any
from unicodedata import normalize

from ..export.names import by_name


def by_composed_name(nodes: Iterable[Any]) -> dict[str, Any]:
    """Map each node's name, in its composed Unicode form, to the node."""
    return {normalize("NFC", name): node for name, node in by_name(nodes).items()}


def nodes_called(text: str, named: dict[str, Any]) -> list[Any]:
    """List the one node that a text names, or none. Blanks around it count only if a name has them."""
    text = normalize("NFC", text)
    return [named[name] for name in (text, text.strip()) if name in named][:1]
