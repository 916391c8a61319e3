"""Make docs/reference/python.md from the docstrings. It needs the `test` extra."""

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from numpydoc.docscrape import NumpyDocString

import distlattice as dl
from distlattice.constraints.engine import Solution
from distlattice.constraints.matrices import AlternatingSignMatrix, AlternatingSignMatrixLattice
from distlattice.constraints.patterns import Pattern, PatternLattice
from distlattice.core.distribution import Distribution
from distlattice.core.estimate import Estimate
from distlattice.core.shards import Shard
from distlattice.stable.engine import StableMatching
from distlattice.tiling.symmetry import Symmetry

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "python.md"
HEAD = """# Python reference

This page has every public function and class, with all its arguments. `help(...)` shows the same text with
examples. The [API at a glance](api.md) is the short version, and the [glossary](glossary.md) has the terms.
"""
SECTIONS = ("Parameters", "Other Parameters", "Attributes", "Returns", "Raises")
# Public classes that no package exports.
RETURNED = [Distribution, Estimate, Shard, Symmetry, Solution, StableMatching]
RETURNED += [AlternatingSignMatrix, AlternatingSignMatrixLattice, Pattern, PatternLattice]


def is_ours(function: Any) -> bool:
    return callable(function) and str(getattr(function, "__module__", "")).startswith("distlattice")


def entry(name: str, obj: Any, level: int) -> Iterator[str]:
    doc, function = NumpyDocString(inspect.getdoc(obj)), obj.__init__ if inspect.isclass(obj) else obj
    yield f"{'#' * level} {name}"
    if is_ours(function):
        given = inspect.signature(function).parameters.values()
        shown = [p.replace(annotation=p.empty) for p in given if p.name != "self" and p.name[0] != "_"]
        yield f"`{name.rpartition('.')[2]}{inspect.Signature(shown)}`"
    yield "\n".join(doc["Summary"] + doc["Extended Summary"])
    for section in filter(doc.get, SECTIONS):
        yield f"{section}:"
        yield "\n".join(
            f"- {f'`{item.name}` ({item.type})' if item.name else f'`{item.type}`'}: {' '.join(item.desc)}"
            for item in doc[section]
        )


def members(kind: type) -> Iterator[tuple[str, Any]]:
    """Those that every lattice has stand once, under DistributiveLattice, and likewise for constraints."""
    bases = [base for base in (dl.ConstraintLattice, dl.DistributiveLattice) if base in kind.__mro__[1:]]
    shared = bases[0] if bases else object
    for name, member in inspect.getmembers(kind):
        if (
            name[0] != "_"
            and is_ours(getattr(member, "fget", member))
            and member is not getattr(shared, name, None)
        ):
            yield name, member


def page() -> str:
    found = {kind: kind.__name__ for kind in RETURNED}
    for module in dl, dl.tiling, dl.birkhoff, dl.chemistry, dl.export:
        for name in module.__all__:
            if callable(obj := getattr(module, name)):
                found.setdefault(obj, f"{module.__name__.replace('distlattice', 'dl')}.{name}")
    parts = []
    for obj, name in sorted(found.items(), key=lambda item: (item[1].count(".") != 1, item[1].lower())):
        parts += entry(name, obj, 2)
        for member, value in members(obj) if inspect.isclass(obj) else ():
            parts += entry(f"{obj.__name__}.{member}", value, 3)
    return HEAD + "\n" + "\n\n".join(parts).replace("``", "`") + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
