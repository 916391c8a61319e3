"""Names that a spreadsheet would run as formulas.

Our tables put an apostrophe before such a name, and then have ``HEADING`` as their last heading. In a table
without it an apostrophe is part of the name, as it is in every table of version 1.
"""

import re
from collections.abc import Sequence

HEADING = "apostrophe marks text"
# A negative number is no formula. Excel also takes the full-width signs.
_FORMULA = re.compile(r"('*)(?!-[0-9]+(\.[0-9]+)?\Z)\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def inert(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Give the names with an apostrophe before each formula, and the headings that this adds to the table."""
    found = [_FORMULA.match(name) for name in names]
    if all(match is None or match[1] for match in found):
        return list(names), []
    return ["'" * bool(match) + name for match, name in zip(found, names)], [HEADING]


def restored(field: str) -> str:
    return field.removeprefix("'") if _FORMULA.match(field) else field


def is_mark(heading: str) -> bool:
    """Whether this is ``HEADING``, also after a spreadsheet has changed its case or the blanks around it."""
    return heading.strip().lower() == HEADING
