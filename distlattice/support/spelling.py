"""Words as text: digits, or numbers between commas in a lattice where some letter can pass 9."""

import math
import re
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

import numpy as np

from .errors import FormatError, InfeasibleError, brief
from .jit import Array
from .lengths import SHORT, not_too_long

TABLED = 2**12  # letters whose texts are always worth a table
LARGEST_LOG = 1e15  # past which a logarithm's rounding leaves no digit of its number


def spell(word: Iterable[int], largest: int) -> str:
    return ("," if largest > 9 else "").join(map(str, word))


def digits(number: int) -> str:
    """Return all the decimal digits of an integer. ``str`` would refuse more than 4,300."""
    if number.bit_length() < 2**16:
        return f"{Decimal(number):f}"
    from flint import fmpz  # Decimal would take quadratic time

    return str(fmpz(number))


def ratio(number: int | Fraction) -> str:
    """Write an exact number with all its digits, such as 7 or 7/2."""
    above, below = number.as_integer_ratio()
    return digits(above) + (f"/{digits(below)}" if below > 1 else "")


def exponential(log: float, known: int | None = None) -> str:
    """Format ``exp(log)``, of any size, with the ``known`` digits, or else all that rounding leaves."""
    if abs(log) > LARGEST_LOG:
        return f"exp({log!r})"
    shown = known or max(3, min(11, 12 - math.ceil(math.log10(1 + abs(log)))))
    context = Context(shown, Emin=MIN_EMIN, Emax=MAX_EMAX)
    value = Decimal(log).exp(context)
    if not known:
        value = value.normalize(context)
    return f"{value:f}" if -5 < value.adjusted() < shown else f"{value:e}"


def parse(text: str, size: int) -> list[int]:
    text = text.strip()
    if size > 1 and len(text) > SHORT:
        length = text.count(",") + 1 if "," in text else len(text)
        not_too_long(range(length), size, "letters in the word", InfeasibleError)
    if not re.fullmatch(r"([0-9]{1,10}(\s*,\s*[0-9]{1,10})*|[0-9]*)" if size > 1 else "[0-9, ]{0,99}", text):
        raise FormatError(f"{brief(text)} is not a word: write digits, or numbers between commas")
    return [int(letter) for letter in (re.findall("[0-9]+", text) if "," in text or size == 1 else text)]


def lines(words: Array, largest: int) -> Array:
    """Return a batch of words as the bytes of a text, with one word on each line, as ``spell`` writes it."""
    if largest <= 9:
        text = np.empty((len(words), words.shape[1] + 1), np.uint8)
        text[:, :-1] = words
        text += ord("0")
        text[:, -1] = ord("\n")
        return text.ravel()
    if largest > words.size + TABLED:
        return np.frombuffer(
            "".join(f"{spell(word, largest)}\n" for word in words.tolist()).encode(), np.uint8
        )
    width = len(str(largest)) + 1
    table = np.array([f"{letter},".rjust(width, "\0") for letter in range(largest + 1)], f"S{width}")
    text = table[words].view(np.uint8)
    text[:, -1] = ord("\n")
    return np.asarray(text[text != 0])
