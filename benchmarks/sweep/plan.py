"""Which calls run on which inputs."""

import math
from typing import NamedTuple

from calls import CALLS, COMMANDS, Call
from inputs import BOX, KINDS, LONG, MAIN, TWINS, Family
from subjects import CONDITIONS, INTERVAL, SHORT, WHOLE

SITES, ELEMENTS = "sites", "elements"  # what the size of an input counts


class Case(NamedTuple):
    """An input, which is made at two sizes."""

    family: Family
    view: str = WHOLE
    scale: str = SITES

    @property
    def name(self) -> str:
        view = "" if self.view == WHOLE else f", {self.view}"
        return self.family.name + view + (", small" if self.scale == ELEMENTS else "")


def cases(families: list[Family], *views: str, scale: str = SITES) -> list[Case]:
    return [Case(family, view, scale) for family in families for view in views]


LISTABLE = [
    *cases(MAIN + TWINS, WHOLE, scale=ELEMENTS),
    *cases(MAIN, CONDITIONS, scale=ELEMENTS),
    *cases(MAIN, SHORT),
    *cases(LONG, WHOLE),
]
# The inputs of each role that a call can have
ROLES = {
    "any": cases(MAIN, WHOLE, INTERVAL, CONDITIONS) + cases(TWINS, WHOLE),
    "command": cases(MAIN, WHOLE, INTERVAL, CONDITIONS),
    "once": cases(MAIN, WHOLE),
    "box": cases([BOX], WHOLE),
    "listing": LISTABLE,
    "refusing": LISTABLE + cases(MAIN, WHOLE),
    "listed once": cases(MAIN, WHOLE, scale=ELEMENTS),
}


def planned(texts: list[str]) -> dict[Case, list[Call]]:
    """List the calls of each case, keeping the rows whose call or input contains every one of the texts."""
    plan: dict[Case, list[Call]] = {}
    for call in CALLS + COMMANDS:
        for case in ROLES[call.role]:
            applies = not call.only or case.family.kind in call.only or case.family.name in call.only
            if applies and all(text in call.text or text in case.name for text in texts):
                plan.setdefault(case, []).append(call)
    return plan


def sites_for(family: Family, elements: int, seed: int) -> int:
    """Find the size at which a family's lattice has most nearly so many elements."""
    misses = {}
    for sites in [*range(3, 40), *range(40, 400, 8)]:
        count = KINDS[family.kind](family.input(sites, seed)).count()
        misses[sites] = abs(math.log(count / elements))
        if count > 20 * elements:
            break
    return min(misses, key=misses.__getitem__)
