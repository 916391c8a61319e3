"""Reads a refusal as a user would."""

import re

import pytest

import distlattice as dl
from distlattice.support.limits import amount


def refusal(call, *args, **options):
    with pytest.raises(dl.LimitError) as caught:
        call(*args, **options)
    return caught.value


def figure(error):
    """The bytes or the seconds that a ``LimitError`` asks for."""
    size, seconds = re.search(r"needs ([0-9,.]+ \w+)|take ([0-9,.]+) second", str(error)).groups()
    return amount(size, "the need") if size else float(seconds.replace(",", ""))
