"""``Style``: the options that every picture takes.

Each is declared once, as a field: its default, the function that reads a user's value, and its flag on the
command line. The command's help imports this module, so numpy and matplotlib load only when they are needed.
"""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, fields
from itertools import cycle, islice
from typing import Any

from ..support.errors import DistLatticeError, brief, setting
from .colours import PALETTES, PRINT, sampled
from .names import Math, printable

UNITS = {"": 1, "pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}
FONT, LONGEST = 11, 14_400  # points; a PDF has no longer page


def _palette(value: Any, name: str) -> str | tuple[str, ...]:
    if isinstance(value, str) and value in PALETTES:
        return value
    from matplotlib import colormaps, colors

    if isinstance(value, str) and value in colormaps:
        return value
    listed = (
        value.split(",") if isinstance(value, str) else list(value) if isinstance(value, Iterable) else []
    )
    listed = [colour.strip() if isinstance(colour, str) else colour for colour in listed]
    for colour in listed or [value]:
        if not listed or not colors.is_color_like(colour) or colors.to_rgba(colour)[3] < 1:
            raise DistLatticeError(
                f"{setting(name)} is {', '.join(PALETTES)}, a matplotlib colour map, or opaque colours "
                f"such as 'gold,#4477aa'; {brief(colour)} is none of these"
            )
    return tuple(map(colors.to_hex, listed))


def _number(value: Any, units: dict[str, float]) -> float:
    """Read a number that may end in one of these units. Give NaN if the value is no such number."""
    from ..support.reals import NotReal, real

    if isinstance(value, str):
        found = re.fullmatch(r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))\s*([a-z]*)\s*", value.lower())
        return float(found[1]) * units.get(found[2], math.nan) if found else math.nan
    with suppress(NotReal, OverflowError):
        return math.nan if isinstance(value, bool) else float(real(value))
    return math.nan


def _length(value: Any, name: str) -> float:
    if not 0.01 <= (points := _number(value, UNITS)) <= LONGEST:
        raise DistLatticeError(
            f"{setting(name)} is a length from 0.01 to {LONGEST:,} points, as a number or with pt, mm, "
            f"cm or in; not {brief(value)}"
        )
    return points


def _size(value: Any, name: str) -> tuple[float, float]:
    sides = (
        value.split(",") if isinstance(value, str) else value if isinstance(value, tuple | list) else [value]
    )
    if len(sides) not in (1, 2):
        raise DistLatticeError(f"{setting(name)} is a width, or a width and a height; not {brief(value)}")
    return _length(sides[0], name), _length(sides[1], name) if sides[1:] else math.inf


def _angle(value: Any, name: str) -> float | None:
    if isinstance(value, str) and value == "upright":
        return None
    if not math.isfinite(degrees := _number(value, {"": 1})):
        raise DistLatticeError(f"{setting(name)} is an angle in degrees, or 'upright'; not {brief(value)}")
    return degrees


def _dpi(value: Any, name: str) -> float:
    if not 10 <= (dots := _number(value, {"": 1})) <= 10_000:
        raise DistLatticeError(f"{setting(name)} is a number from 10 to 10,000, not {brief(value)}")
    return dots


def _option(default: Any, read: Callable[[Any, str], Any], metavar: str, help: str | None) -> Any:
    """Declare an option that has a value. ``read`` gets the user's value and the option's name."""
    return field(default=default, metadata={"read": read, "flag": {"metavar": metavar, "help": help}})


def _switch(help: str) -> Any:
    flag = {"action": "store_true", "help": help}
    return field(default=False, metadata={"read": lambda value, _: bool(value), "flag": flag})


@dataclass(frozen=True)
class Style:
    """The look of a picture, as the user chose it. Lengths are in points, and no ``rotate`` means upright."""

    title: str | None = _option(None, lambda value, _: value, "TEXT", None)
    palette: str | tuple[str, ...] = _option(
        "calm", _palette, "COLOURS", "calm, bright, a matplotlib colour map, or a list: 'gold,#4477aa'"
    )
    rotate: float | None = _option(
        0, _angle, "DEGREES", "anticlockwise; or upright, to stand lozenges as stacked cubes"
    )
    monochrome: bool = _switch("black, white and grey, for print")
    size: tuple[float, float] | None = _option(
        None, _size, "WIDTH[,HEIGHT]", "in points, or as 8cm, 80mm or 3in"
    )
    line_width: float | None = _option(None, _length, "POINTS", "of the thinnest line")
    font_size: float | None = _option(None, _length, "POINTS", "of labels and captions")
    dpi: float | None = _option(None, _dpi, "N", "the pixels for an inch of a PNG (default: 144)")
    math: bool = _switch("text between dollar signs is mathematics")

    @staticmethod
    def taken_from(options: dict[str, Any]) -> "Style":
        """Remove the options of a style from ``options``, and check them."""
        given = {name: value for name in OPTIONS if (value := options.pop(name, None)) is not None}
        return Style(**{name: OPTIONS[name]["read"](value, name) for name, value in given.items()})

    @property
    def font(self) -> float:
        return self.font_size or FONT

    def text(self, value: object) -> str:
        """Prepare a user's title, caption or label. Only these can be mathematics, and no name of a node."""
        return (Math if self.math else str)(printable(str(value)))

    def colours(self, kind: str) -> tuple[str, ...]:
        """Give the colours for one field of ``Palette``, such as "dominoes"."""
        ours = PRINT if self.monochrome else PALETTES["calm"]
        count = len(default := getattr(ours, kind))
        if isinstance(self.palette, tuple):
            return tuple(islice(cycle(self.palette), count))
        if self.palette in PALETTES:
            return tuple(default if self.monochrome else getattr(PALETTES[self.palette], kind))
        return sampled(self.palette, count, distinct=True)

    def wheel(self, count: int) -> tuple[str, ...]:
        """Give the colours of a graph's directions, clockwise from east. Up to four are those of tiles."""
        if isinstance(self.palette, tuple):
            return tuple(islice(cycle(self.palette), count))
        if self.palette not in PALETTES:
            return sampled(self.palette, count, distinct=True)
        if count <= 3:
            top, right, left = self.colours("lozenges")
            return (left, top, right)[:count]
        if count == 4:
            west, east, north, south = self.colours("dominoes")
            return east, south, west, north
        circle = self.colours("wheel")
        return sampled((*circle, circle[0]), count + 1)[:-1]

    def shades(self, count: int) -> tuple[str, ...]:
        """Give a map's colours, from low to high. Viridis keeps its order in grey and to the colour-blind."""
        if self.palette not in PALETTES:
            return sampled(self.palette, count)
        return sampled(("#ececec", "#1a1a1a") if self.monochrome else "viridis", count)


OPTIONS = {option.name: option.metadata for option in fields(Style)}
