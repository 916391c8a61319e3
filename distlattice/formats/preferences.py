"""The lists of preferences of two sides: as JSON, or as the text of the Glasgow tools for matching.

That text has the sizes of the two sides, then a line for each proposer, and then one for each receiver. A
line is a name and its list. A hospital's line has its capacity between the two, and nothing else marks it as
such.
"""

import re
from typing import Any, NamedTuple

from ..support.errors import FormatError, brief, setting, some
from .document import EMPTY, Account, Document, Line, pick
from .options import Options
from .source import Source, blaming, name_of, read_bytes

FORMATS = ("json", "marriage", "hospitals")
KEYS = ("proposers", "receivers", "capacities")
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")
_FIELD = re.compile(r'"([^"]*)"|([^\s,;:"()\[\]{}]+)|([^\s,;])')  # a name in quotes, a bare name, or a mark
_LIST = re.compile(r"[\s,;]*\w+:?([\s,;:]+[0-9]+)+[\s,;]*")


class Preferences(NamedTuple):
    proposers: dict[Any, list[Any]]
    receivers: dict[Any, list[Any]]
    capacities: dict[Any, Any]


class Row(NamedTuple):
    line: Line
    items: list[Any]
    marked: bool  # whether a colon follows the first item, which makes it a capacity


def preferences_in(source: Source, options: Options, account: Account | None = None) -> Preferences:
    """Read a file of preferences. A name that is written as a whole number becomes an integer."""
    if options.format not in (None, *FORMATS):
        raise FormatError(
            f"the format of preferences is one of {', '.join(FORMATS)}, not {brief(options.format)}"
        )
    with blaming(source):
        doc = Document(read_bytes(source, options.max_bytes), name_of(source), options, account)
        is_json = options.format == "json" or (not options.format and re.match(r"\s*[{\[]", doc.text))
        with doc.warning():
            return _of_json(doc) if is_json else _of_text(doc)


def _name(text: str) -> int | str:
    return int(text) if _NUMBER.fullmatch(text) else text


def _of_json(doc: Document) -> Preferences:
    doc.account.format, data = "json", doc.json
    if not isinstance(data, dict) or not set(KEYS[:2]) <= data.keys() <= set(KEYS):
        found = f"the keys {some(data)}" if isinstance(data, dict) and data else brief(data)
        raise FormatError(f"expected the keys 'proposers', 'receivers' and perhaps 'capacities', not {found}")

    def named(item: Any) -> Any:
        """JSON's keys are always text, so "1" and 1 must be one name."""
        if isinstance(item, bool | float):
            raise FormatError(f"a name is a text or a whole number, not {brief(item)}")
        return (
            _name(item)
            if isinstance(item, str)
            else list(map(named, item))
            if isinstance(item, list)
            else item
        )

    parts = []
    for key in KEYS:
        if not isinstance(part := {} if data.get(key) is None and key == "capacities" else data[key], dict):
            raise FormatError(f"{key!r} must be an object whose keys are the names, not {brief(part)}")
        parts.append(
            {_name(name): value if key == "capacities" else named(value) for name, value in part.items()}
        )
    return Preferences(*parts)


def _of_text(doc: Document) -> Preferences:
    lines = list(doc.lines())
    doc.skip(line for line in lines if line.is_comment)
    if not (lines := [line for line in lines if not line.is_comment]):
        raise FormatError("there are no preferences")
    head, sizes = lines[0], re.split(r"[\s,;]+", lines[0].text.replace('"', "").strip(EMPTY))
    if len(sizes) > 2 or not all(map(_NUMBER.fullmatch, sizes)):
        hint = f"Put them on the first line, or skip a title with {setting('skip_lines')}"
        raise head.error(f"expected the sizes of the two sides, not {brief(head.text)}. {hint}")
    split, end = 1 + int(sizes[0]), 1 + int(sizes[0]) + int(sizes[-1])
    if len(lines) < end:
        raise head.error(f"the sizes ask for {end - 1:,} lists, but only {len(lines) - 1:,} lines follow")
    _skip_notes(doc, lines[end:], end - 1)
    proposers, receivers = _rows(lines[1:split]), _rows(lines[split:end])
    if row := next((row for row in proposers.values() if row.marked), None):
        raise row.line.error(
            "a proposer has no capacity, but a colon after two words marks one. "
            "Put a name that has a blank in double quotes, or correct the sizes"
        )
    _check_lists(proposers, receivers, "receiver")
    has_colons = any(":" in line.text for line in lines[1:end])
    if not has_colons and _are_whole(proposers, receivers) and _are_whole(receivers, proposers):
        name_first = "a name", "put a colon after it"
        doc.caution("the first item of each line", name_first, ("a first choice", "put the name before it"))
    doc.account.format = doc.options.format or _form(doc, proposers, receivers)
    capacities = _capacities(receivers, doc.account.format == "hospitals")
    hint = "" if capacities else f". If a capacity follows each name, {pick('format', 'hospitals')}"
    _check_lists(receivers, proposers, "proposer", hint)
    first, second = ({name: row.items for name, row in rows.items()} for rows in (proposers, receivers))
    return Preferences(first, second, capacities)


def _capacities(receivers: dict[Any, Row], hospitals: bool) -> dict[Any, int]:
    """Take each hospital's capacity out of its row. Check that the colons agree with the form of the file."""
    capacities, any_marked = {}, any(row.marked for row in receivers.values())
    for name, (line, items, marked) in receivers.items():
        if any_marked and not marked and len(items) > 1:
            raise line.error("this line has no second colon after a capacity, as others have")
        if marked and not hospitals:
            raise line.error("a second colon marks a capacity, which a marriage does not have")
        if hospitals:
            if not items or not isinstance(items[0], int):
                raise line.error(f"the hospital {brief(name)} needs a capacity of 0 or more after its name")
            capacities[name] = items.pop(0)
    return capacities


def _skip_notes(doc: Document, notes: list[Line], lists: int) -> None:
    """Skip the lines after the lists. They must follow a blank line, and not begin with one more list."""
    if notes and (doc.text.split("\n")[notes[0].number - 2].strip(EMPTY) or _LIST.fullmatch(notes[0].text)):
        problem = f"{brief(notes[0].text)} comes after the {lists:,} lists that the sizes ask for"
        raise notes[0].error(f"{problem}. Correct the sizes, or put notes in words after a blank line")
    doc.skip(notes)


def _rows(lines: list[Line]) -> dict[Any, Row]:
    rows: dict[Any, Row] = {}
    for line in lines:
        names, colons = list[Any](), list[int]()  # for each colon, how many names precede it
        for quoted, bare, mark in _FIELD.findall(line.text):
            if mark == ":" and len(names) in (1, 2) and len(names) not in colons:
                colons.append(len(names))
            elif mark:
                tie = " Brackets mark a tie, and with ties the stable matchings form no lattice."
                problem = f"{mark!r} is out of place in {brief(line.text)}."
                raise line.error(problem + tie if mark in "([{" else problem)
            elif quoted or bare:
                names.append(_name(bare or quoted))
        if not names or names[0] in rows:
            raise line.error(
                f"{brief(names[0])} has had a list already. Are the sizes right?"
                if names
                else "there is no name"
            )
        rows[names[0]] = Row(line, names[1:], 2 in colons)
    return rows


def _are_whole(rows: dict[Any, Row], others: dict[Any, Row]) -> bool:
    """Say whether each line would be a complete list if its name were its first item."""
    return len(others) > 1 and all(
        {name, *row.items} == others.keys() and name not in row.items for name, row in rows.items()
    )


def _check_lists(rows: dict[Any, Row], others: dict[Any, Row], partner: str, hint: str = "") -> None:
    for name, row in rows.items():
        if problem := _fault(row.items, others, partner):
            raise row.line.error(f"{brief(name)} lists {problem}{hint}")


def _fault(items: list[Any], others: dict[Any, Row], partner: str) -> str:
    seen = set()
    for item in items:
        if item in seen or item not in others:
            return (
                f"{brief(item)} twice"
                if item in seen
                else f"{brief(item)}, which is no {partner} with a list of its own"
            )
        seen.add(item)
    return ""


def _form(doc: Document, proposers: dict[Any, Row], receivers: dict[Any, Row]) -> str:
    """Decide whether each receiver's first item is its capacity or its first choice.

    A first choice is a proposer who lists the receiver in turn, and does not come again in the list. If only
    some of the items are such, or if the items could be either, the file is in doubt.
    """
    if any(row.marked for row in receivers.values()):
        return "hospitals"
    if not all(row.items and isinstance(row.items[0], int) for row in receivers.values()):
        return "marriage"
    chosen = [
        first in proposers and name in proposers[first].items and first not in rest
        for name, (_, (first, *rest), _) in receivers.items()
    ]
    if all(chosen):
        return "marriage"
    if not any(_fault(row.items, proposers, "") for row in receivers.values()):
        subject = "the number after each receiver's name"
        choice = "its first choice", pick("format", "marriage")
        capacity = "its capacity", pick("format", "hospitals")
        if any(chosen):
            doc.caution(subject, choice, capacity)
        else:  # the rest of the lists can still speak for capacities, by agreeing with the proposers' lists
            proposed = {(name, item) for name, row in proposers.items() for item in row.items}
            received = {(item, name) for name, row in receivers.items() for item in row.items[1:]}
            doc.doubt(subject, capacity, choice, keep=proposed == received)
    return "marriage" if any(chosen) else "hospitals"
