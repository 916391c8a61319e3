"""A distribution's probabilities or mean heights, as a table or as an array."""

import csv
from functools import partial
from io import BytesIO, StringIO
from typing import Any

import numpy as np

from ..core.distribution import Distribution, engine_under
from ..formats.tables import formulas
from ..support.jit import Array
from ..support.limits import MAX_MEMORY
from .names import names
from .views import view_of

ROWS = 2**16  # that become Python's objects at a time


def table(obj: Distribution[Any], *, heights: bool = False, max_memory: int = MAX_MEMORY) -> str:
    """Write CSV, with the twelve decimals that rounding mostly leaves."""
    view, text = view_of(engine := engine_under(obj)), StringIO()
    values = _values(obj, heights, max_memory).round(12) + 0.0
    if heights:
        headings, texts, places = view.height_columns(engine)
    else:
        headings, places = view.columns(engine)
        texts = names(view.named(engine))
    labels, notes = formulas.inert(texts)
    places = np.array(labels, object)[places] if labels else places
    text.write(",".join([headings, "height" if heights else view.measure, *notes]) + "\n")
    for at in range(0, len(values), ROWS):
        columns = *places[at : at + ROWS].T.tolist(), values[at : at + ROWS].tolist()
        csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(zip(*columns))
    return text.getvalue()


def array(obj: Distribution[Any], *, heights: bool = False, max_memory: int = MAX_MEMORY) -> bytes:
    np.save(data := BytesIO(), _values(obj, heights, max_memory))
    return data.getvalue()


def _values(obj: Distribution[Any], heights: bool, max_memory: int) -> Array:
    if heights:
        return engine_under(obj).heights(partial(obj.mean_word, max_memory=max_memory))
    return obj.probabilities(max_memory=max_memory)
