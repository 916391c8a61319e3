"""Text for users' nodes, which is distinct where the nodes are."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

LINE = 22  # characters, past which a set goes on in the next line
_UNPRINTABLE = re.compile("[\0-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Math(str):
    """A user's text in which what stands between dollar signs is mathematics."""

    SPAN = re.compile(r"((?<!\\)(?:\$\$(?:\\.|[^\\$\n])+\$\$|\$(?:\\.|[^\\$\n])+\$))")

    def parts(self) -> list[str]:
        """Split it into text and mathematics in turn. A label has no display: ``$$x$$`` becomes ``$x$``."""
        parts = self.SPAN.split(self)
        parts[1::2] = [span[1:-1] if span.startswith("$$") else span for span in parts[1::2]]
        return parts

    def roughly(self) -> str:
        """Give a plain text that is about as wide."""
        return self.SPAN.sub(
            lambda span: re.sub(r"\\[a-zA-Z]+|[${}_^]", lambda part: "x" * (len(part[0]) > 1), span[0]), self
        )


def printable(text: str) -> str:
    """Escape the characters that XML or a picture cannot hold. Line breaks stay."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def name(node: Any) -> str:
    if isinstance(node, frozenset):  # its own text depends on the hash seed
        return "{" + ", ".join(sorted(names(node), key=lambda text: (len(text), text))) + "}"
    return printable(str(node) if str(node).strip() else repr(node))


def names(nodes: Iterable[Any]) -> list[str]:
    """Give each node a text of its own: its ``str``, or where two agree its ``repr``, and then a number."""
    nodes = list(nodes)
    texts = list(map(name, nodes))
    uses = Counter(texts)
    taken, turn = {text for text in texts if uses[text] == 1}, Counter[str]()
    for i, node in enumerate(nodes):
        if uses[texts[i]] > 1:
            texts[i] = base = printable(repr(node))
            while texts[i] in taken:
                turn[base] += 1
                texts[i] = f"{base} #{turn[base] + 1}"
            taken.add(texts[i])
    return texts


def by_name(nodes: Iterable[Any]) -> dict[str, Any]:
    """Map each node's name to the node. Blanks around a name are dropped, if that confuses none."""
    nodes = list(nodes)
    named = dict(zip(names(nodes), nodes))
    trimmed = {text.strip(): node for text, node in named.items()}
    return trimmed if len(trimmed) == len(nodes) else named


def braced(members: list[str], opening: str = "{") -> str:
    """Write a set in braces, on several lines if it is long."""
    lines = [opening + members[0] if members else "{"]
    for member in members[1:]:
        lines[-1] += ","
        if len(lines[-1]) + len(member) + 2 <= LINE:
            lines[-1] += " " + member
        else:
            lines.append(member)
    return "\n".join(lines) + "}"


def token(text: str) -> str:
    """Write a name as one word of a list of edges, in quotes if it needs them."""
    return text if re.fullmatch(r"\w[\w.]*", text) else json.dumps(text, ensure_ascii=False)


def as_list(node: Any) -> Any:
    """Give a node as JSON can hold it: a set as a list in a fixed order, and else a number or a text."""
    if isinstance(node, frozenset):
        return sorted(node, key=lambda member: (len(text := name(member)), text))
    return int(node) if hasattr(node, "__index__") else name(node)


as_json = json.JSONEncoder(separators=(",", ":"), default=as_list).encode
