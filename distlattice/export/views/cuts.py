"""The view of minimum cuts, which shows the nodes on the side of the source."""

from typing import Any

from ...cuts.engine import CutEngine
from ..names import braced, names
from .view import FEW, SHORT, View


class CutView(View, shows=(CutEngine,)):
    noun, nouns, headings = "cut", "minimum cuts", "node"

    def node_texts(self, engine: CutEngine, elements: list[Any], choice: str) -> list[str] | None:
        if choice == "maximal" or (choice == "auto" and len(elements) > FEW):
            return None
        named = list(zip(engine.network.nodes, names(engine.network.nodes)))
        texts = [braced([text for node, text in named if node in x]) for x in elements]
        return texts if choice == "sets" or max(text.count("\n") for text in texts) < SHORT else None
