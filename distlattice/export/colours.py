"""The colours of pictures, of DOT and of the explorer."""

from typing import NamedTuple

INK, GREY, FAINT, PAPER = "#1c2430", "#8893a2", "#dfe4ea", "#ffffff"
# No tile has the colour of a mark.
CRIMSON, TEAL, LILAC = "#a8174f", "#1fa187", "#e2d9f3"
MARKS = {"interval": LILAC, "irreducible": TEAL, "path": CRIMSON}
# Okabe and Ito's palette for colour-blind readers (Color Universal Design, 2008).
VERMILION, GREEN, BLUE, YELLOW = "#d55e00", "#009e73", "#0072b2", "#f0e442"
ORANGE, SKY, PURPLE = "#e69f00", "#56b4e9", "#cc79a7"
EDGES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK, "#882255", "#999933", "#332288")


class Palette(NamedTuple):
    dominoes: tuple[str, ...]  # horizontal and then vertical, each with a white and then a black first cell
    lozenges: tuple[str, ...]  # the top of a cube, its right face and its left face
    dimers: tuple[str, ...]  # by direction
    wheel: tuple[str, ...]  # a circle of colours, for a large graph with more than four directions
    bonds: tuple[str, ...]
    entries: tuple[str, ...]  # of an alternating sign matrix: 1, -1, and then the four kinds of 0
    edges: tuple[str, ...] = EDGES  # of a diagram, by site


# The calm tiles differ in lightness, so that they stay apart in grey and under any colour blindness.
SAND, OCHRE, STEEL, NAVY, RUST = "#f5edd8", "#dfb56c", "#6491b4", "#34527a", "#a65a35"
PALETTES = {
    "calm": Palette(
        (SAND, OCHRE, STEEL, NAVY),
        (SAND, "#82a9c7", NAVY),
        (NAVY, OCHRE, STEEL, RUST, "#9db39a", INK),
        (SAND, OCHRE, RUST, "#5e3547", NAVY, STEEL, "#9db39a", "#d3e2d0"),
        (RUST,),
        (NAVY, RUST, "#fbf7ec", "#d3e2ee", "#efdcb4", "#dde7d8"),
    ),
    "bright": Palette(
        (YELLOW, VERMILION, BLUE, GREEN),
        ("#f7e8bd", "#5aa7d1", "#24507d"),
        (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY),
        (YELLOW, ORANGE, VERMILION, PURPLE, "#332288", BLUE, SKY, GREEN),
        (VERMILION,),
        (BLUE, VERMILION, "#fbf6b8", "#c6e5f7", "#f2d5e5", "#bfe8da"),
    ),
}
PRINT = Palette(
    (PAPER, "#dddddd", "#b0b0b0", "#808080"),
    (PAPER, "#c8c8c8", "#808080"),
    (INK,) * 6,
    (PAPER, "#e0e0e0", "#c0c0c0", "#a0a0a0", "#808080", "#606060", "#404040", "#202020"),
    (INK,),
    (INK, "#808080", PAPER, "#e4e4e4", "#e4e4e4", PAPER),
)
LUMA = (0.299, 0.587, 0.114)  # the shares of red, green and blue in a grey (ITU-R BT.601)


def greyed(colour: str) -> str:
    """Give the grey of the same lightness. Ink becomes black."""
    level = sum(share * part for share, part in zip(LUMA, bytes.fromhex(colour[1:])))
    return "#" + f"{0 if colour == INK else round(level):02x}" * 3


def paled(colour: str) -> str:
    """Mix a colour with twice as much white."""
    return "#" + bytes((part + 2 * 255) // 3 for part in bytes.fromhex(colour[1:])).hex()


def sampled(scale: str | tuple[str, ...], count: int, distinct: bool = False) -> tuple[str, ...]:
    """Take evenly spaced colours from a matplotlib colour map, or from a ramp through a user's colours.

    ``distinct`` colours are for kinds of tile. They come from the top down and avoid both ends of the scale,
    but a map of only a few colours, such as tab10, gives its first ones.
    """
    import numpy as np
    from matplotlib import colormaps, colors

    if isinstance(scale, str):
        ramp = colormaps[scale]
    else:
        ramp = colors.LinearSegmentedColormap.from_list("", [SAND, *scale][len(scale) > 1 :])
    places = np.linspace(0.2, 0.95, count)[::-1] if distinct else np.linspace(0, 1, count)
    return tuple(map(colors.to_hex, ramp(np.arange(count) % ramp.N if distinct and ramp.N <= 20 else places)))
