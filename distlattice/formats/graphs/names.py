"""Which names in a graph file mean one node, and what each node is called."""

import re
from collections import defaultdict
from typing import Any
from unicodedata import normalize

from ...support.errors import DistLatticeError, brief
from ..document import Document, pick
from .listing import Listing

CHOICES = ("exact", "tidy")
# As tables write an empty field.
MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "None", "none", "NULL", "null", "-")
_TABLES = ("edges", "csv", "covers", "adjlist", "depends")


def check(choice: object) -> None:
    if choice not in (None, *CHOICES):
        raise DistLatticeError(f"names is 'exact' or 'tidy', not {brief(choice)}")


def resolved(doc: Document, listing: Listing) -> Listing:
    """Nodes go by their labels where these are distinct, as in a picture of the file."""
    if doc.options.names != "exact":
        listing = _merged(doc, _without_missing(doc, listing))
        _check_lists(doc, listing)
    if listing.labels and not are_distinct(listing):
        doc.skip_part("the labels, since some nodes share theirs")
    elif listing.labels:
        return listing.renamed(listing.labels)
    return listing


def are_distinct(listing: Listing) -> bool:
    return len({listing.labels.get(node, node) for node in listing.nodes}) == len(listing.nodes)


def _tidy(name: str) -> str:
    """A table turns 2 into 2.0, a Mac may keep é as e and an accent, and a list may end in a full stop."""
    if name.isascii() and name.isalnum():
        return name
    name = " ".join(normalize("NFC", re.sub("[\u200b\ufeff]", "", name)).split())
    return re.sub(r"^(-?[0-9]+)[.,]0+$", r"\1", re.sub(r"(?<=\w)\.$", "", name))


def _merged(doc: Document, listing: Listing) -> Listing:
    """Names that the file gives each by itself are meant to differ."""
    groups = defaultdict[str, list[str]](list)
    for node in listing.nodes:
        if isinstance(node, str):
            groups[_tidy(node)].append(node)
    merged: dict[Any, Any] = {}
    for name, group in groups.items():
        if doc.options.names:
            merged |= dict.fromkeys(group, name)
        elif len(group) > 1 and not listing.declared.issuperset(group):
            spelled = " and ".join(ascii(node)[:80] for node in group[:2])
            two, one = pick("names", "exact"), pick("names", "tidy")
            doc.doubt(f"the names {spelled}", ("two nodes", two), ("one", one), keep=True)
    return listing.renamed(merged) if merged else listing


def _without_missing(doc: Document, listing: Listing) -> Listing:
    for mark in MISSING if doc.account.format in _TABLES else ():
        if mark in listing.nodes and doc.options.names:
            del listing.nodes[mark]
            listing.edges = [edge for edge in listing.edges if mark not in edge[:2]]
            doc.skip_part(f"the missing value {mark}")
        elif mark in listing.nodes and mark not in listing.declared:
            node, empty = pick("names", "exact"), pick("names", "tidy")
            doc.doubt(brief(mark), ("a node", node), ("a missing value", empty), keep=True)
    return listing


def _check_lists(doc: Document, listing: Listing) -> None:
    for node in listing.nodes.keys() - listing.declared if doc.account.format == "csv" else ():
        if len(parts := re.split(r"\s*[,;|]\s*", str(node))) > 1 and all(
            part in listing.nodes for part in parts
        ):
            several = "a list of nodes", "give each its own row"
            doc.doubt(brief(node), ("one name", pick("names", "exact")), several, keep=True)
