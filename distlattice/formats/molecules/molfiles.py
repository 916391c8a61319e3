"""MDL's molfiles, V2000 and V3000, and SD files, in which a line of four dollars ends each molecule."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ...support.errors import FormatError, brief
from ..document import Document
from ..lines import Line
from . import stand_ins, toolkit
from .conjugation import graph_of
from .records import Record, record

if TYPE_CHECKING:
    import networkx as nx

HEADER = 3  # lines above the line of counts
SIGNATURE = r"[ 0-9]{30,}V[23]000"
_COUNTS = re.compile(SIGNATURE)
_ATOM = re.compile(r"([ 0-9-]{5}\.[0-9]{4}){3} \S")  # V2000 has fixed columns
_BOND = re.compile(r"([ 0-9]{2}[0-9]){3}")


def recognises(doc: Document) -> bool:
    return doc.search(SIGNATURE)


def read(doc: Document) -> Iterator[Record]:
    for is_end, group in groupby(doc.all_lines(), lambda line: line.text.startswith("$$$$")):
        lines = list(group)
        if not is_end and any(line.text.strip() for line in lines):
            yield record(lines[0].number, partial(_molecule, doc, lines))


def _molecule(doc: Document, lines: list[Line]) -> "nx.Graph":
    """Read one molecule. Its header is found from its line of counts, since blank lines often get lost."""
    at, *more = [i for i, line in enumerate(lines) if _COUNTS.match(line.text)] or [HEADER]
    if more:
        raise lines[more[0]].error("a second molecule begins, but no line $$$$ has ended the first")
    if not any(line.text.startswith("M  END") for line in lines[at:]):
        last = max(line.number for line in lines if line.text.strip())
        raise FormatError(f"the molfile is cut off: it ends on line {last} without the line 'M  END'")
    doc.skip(lines[: (first := max(at - HEADER, 0))])
    text = "\n" * max(HEADER - at, 0) + "".join(line.text + "\n" for line in lines[first:])
    try:
        mol = toolkit.parsed(_parse, text, "the molfile")
    except FormatError:
        _check_table(*lines[at:])
        raise
    if not mol.GetNumAtoms():
        raise FormatError("the molfile has no atoms")
    stand_ins.check(mol)
    return graph_of(toolkit.kekulized(mol))


def _parse(text: str, sanitize: bool = True) -> Any:
    """Parse a molecule with the data that follow it in an SD file, or give None."""
    stream = io.BytesIO(f"{text}\n$$$$\n".encode(errors="replace"))
    return next(toolkit.chem().ForwardSDMolSupplier(stream, sanitize=sanitize), None)


def _check_table(counts: Line, *rows: Line) -> None:
    """Name the first line that does not fit a table of V2000. RDKit tells that to its log alone."""
    if "V3000" in counts.text:
        return
    if not re.match(r"([ 0-9]{2}[0-9]){2}", counts.text):
        raise counts.error(f"expected the numbers of atoms and bonds, not {brief(counts.text)}")
    atoms, bonds = int(counts.text[:3].split()[-1]), int(counts.text[3:6].split()[-1])
    stated = f"line {counts.number} states {atoms} atoms and {bonds} bonds"
    for i, row in enumerate(rows[: atoms + bonds + 1]):
        if i < atoms and not _ATOM.match(row.text):
            raise row.error(f"expected an atom in fixed columns, not {brief(row.text)}; {stated}")
        if i >= atoms and bool(_BOND.match(row.text)) != (i < atoms + bonds):
            wanted = "a bond in fixed columns" if i < atoms + bonds else "the end of the bonds"
            raise row.error(f"expected {wanted}, not {brief(row.text)}; {stated}")
        if atoms <= i < atoms + bonds and not all(
            0 < int(row.text[k : k + 3].split()[-1]) <= atoms for k in (0, 3)
        ):
            raise row.error(f"the bond {brief(row.text)} names an atom that is not there; {stated}")
