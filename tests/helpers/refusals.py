"""Reads a refusal as a user would."""

import re

from distlattice.support.limits import amount


def figure(error):
    """The bytes or the seconds that a ``LimitError`` asks for."""
    size, seconds = re.search(r"needs ([0-9,.]+ \w+)|take ([0-9,.]+) second", str(error)).groups()
    return amount(size, "the need") if size else float(seconds.replace(",", ""))
