"""The commands' options and help. Nothing heavy is imported here."""

import argparse
import re
from collections.abc import Container
from contextlib import suppress
from typing import Any

from .. import __version__
from ..support.errors import DistLatticeError
from ..support.limits import amount, seconds_of
from .kinds import kinds_of

ABOUT = """The distributive lattices of tilings, perfect matchings and order ideals.

REGION is 4x6 (rows by columns), aztec:3, hexagon:2,3,4, trapezoid:3,1,0, a file, or - for
standard input. In its place you may give:
  --graph FILE        the perfect matchings of a plane graph or a molecule
  --poset FILE        the order ideals of a directed acyclic graph
  --preferences FILE  stable matchings
  --network FILE      the minimum cuts between a source and a sink
  asm:7               alternating sign matrices
  gt:5,3,1,0          Gelfand-Tsetlin patterns

A WORD is written as digits, or with commas where some letter can pass 9.
Exit status: 0 done; 1 a negative answer; 2 bad input or a limit."""

# Each command's summary, then its examples.
HELP = {
    "info": ("describe a region and its lattice", "info 4x6", "info hexagon:2,3,4 --json"),
    "count": (
        "print the number of tilings or matchings, or the sum of their weights",
        "count aztec:50",
        "count 3x4 --lower 010000 --upper 111100",
        "count 8x8 --having 3,3,3,4 --lacking 0,0,0,1",
        "count hexagon:3,3,3 --q 1/2",
        "count 4x4 --by-rank",
        "count --poset lattice.dot --estimate 2%",
        "count 8x8 --up-to-symmetry",
        "count --graph benzenoid:333333",
        "count --graph 'smiles:c1ccc2ncccc2c1'",
        "count asm:7",
        "count --network lattice.dot --source 000000 --sink 111111",
    ),
    "list": ("print every word, one a line", "list 3x4", "list 8x8 --shard 3/64 -o words.npy"),
    "hasse": ("write the Hasse diagram of the lattice", "hasse 4x4 -o hasse.svg", "hasse 3x4 --color-edges"),
    "poset": (
        "write the order of irreducibles",
        "poset 4x4 -o order.svg",
        "poset 4x4 --family meet -o order.pdf",
    ),
    "verify": ("hold the lattice against a direct search", "verify 4x6", "verify hexagon:2,2,2"),
    "sample": (
        "draw random tilings, uniform or weighted",
        "sample 8x8 -n 3 --seed 1",
        "sample aztec:200 -o random.png",
        "sample aztec:100 --weights two-periodic:0.5 -o gas.png",
    ),
    "average": (
        "write the probability of each tile or edge, or the mean heights",
        "average 4x4",
        "average hexagon:20,20,20 --q 0.9 -o map.png",
        "average aztec:20 --heights -o heights.csv",
    ),
    "draw": (
        "draw a tiling or a region, a matching or a graph",
        "draw 3x4 --word 110100",
        "draw hexagon:3,3,3 --top --flips -o top.svg",
        "draw --graph benzenoid:4343 --labels -o pyrene.svg",
    ),
    "sheet": (
        "draw many tilings or matchings in a grid",
        "sheet hexagon:2,2,2 --rotate upright --captions partitions -o partitions.svg",
        "sheet 4x4 --irreducibles -o irreducibles.pdf",
        "sheet 3x4 --path 000000 111111 --flips -o path.png",
    ),
    "explore": ("write a page to explore the lattice, offline", "explore 4x4 -o page.html"),
    "check": ("decide whether a graph file is a distributive lattice", "check lattice.dot"),
}
DRAWING = ("hasse", "poset", "draw", "sample", "average", "sheet")
PAGE_LOOK = ("title", "palette", "rotate")  # what the explorer takes of a style
PICTURES = ".svg, .png, .pdf, .tex or .tikz"
GRAPHS = f"{PICTURES}, .dot, .graphml, .json, .edges or .csv (default: DOT on standard output)"


def parser(used: Container[str] = HELP) -> argparse.ArgumentParser:
    """Build the parser. Only the ``used`` commands get their options, since adding all slows the start."""
    style: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    first = [HELP[name][1] for name in ("info", "hasse", "verify", "explore")]
    top = argparse.ArgumentParser("distlattice", description=ABOUT, epilog=_examples(first), **style)
    top.add_argument("--version", action="version", version=f"distlattice {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, *examples) in HELP.items():
        description, epilog = f"{summary[0].upper()}{summary[1:]}.", _examples(examples)
        usage = f"distlattice {name} {kinds_of(name)[0].metavar} [options]"
        command = commands.add_parser(
            name, help=summary, usage=usage, description=description, epilog=epilog, **style
        )
        if name in used:
            _own_options(name, command.add_argument)
            _style_options(name, command)
            _input_options(name, command)
    return top


def _examples(lines: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  distlattice {line}" for line in lines)


def _own_options(name: str, add: Any) -> None:
    outputs = {
        "list": "a text file, or .npy for numpy",
        "hasse": GRAPHS,
        "poset": GRAPHS,
        "sample": f"{PICTURES} for a picture or a sheet; .json for one tiling; .txt or .npy for words",
        "sheet": f"{PICTURES} (default: SVG on standard output)",
        "average": f"{PICTURES} for a map; .csv or .npy (default: CSV on standard output)",
        "draw": f"{PICTURES}, .json, .txt or .vax (default: text on standard output)",
        "explore": "the page (default: standard output)",
        "check": "also write the order of its irreducibles",
    }
    if name in outputs:
        add("-o", "--output", metavar="FILE", help=outputs[name])
    if name == "info":
        add("--json", action="store_true", help="print JSON")
    if name in ("count", "sample", "average"):
        add("--q", metavar="Q", help="weigh each tiling by Q to the power of its rank; 2 and 1/2 are exact")
        add(
            "--weights",
            metavar="FILE",
            help="a table with the columns that `average` writes, and weight as the last; "
            "an .npy array; two-periodic:A; or with --graph, an attribute of the edges",
        )
    if name == "count":
        add("--by-rank", action="store_true", help="print the number of each rank, one a line, from rank 0")
        add("--up-to-symmetry", action="store_true", help="count rotated and reflected tilings as one")
        add(
            "--estimate",
            nargs="?",
            const=True,
            metavar="ERROR",
            help="print an estimate with its standard error, which is at most ERROR (default: 0.05, or 5%%)",
        )
    if name == "average":
        add("--heights", action="store_true", help="the mean height at each vertex, or face of a graph")
    if name == "list":
        add("--shard", type=_shard, metavar="I/N", help="only the I-th of N equal pieces, counting from 1")
        add("--limit", type=_number, metavar="N", help="stop after N words")
    if name == "sample":
        add("-n", type=_number, default=1, help="how many (default: 1)")
        add("--method", choices=("auto", "diagram", "coupling", "shuffling", "tree"), help="default: auto")
    if name in ("count", "sample"):
        result = "words" if name == "sample" else "estimate"
        add("--seed", type=_number, metavar="N", help=f"the same number and options give the same {result}")
        add("--rng", type=_number, metavar="N", help="another name for --seed")
        add("--threads", type=_number, metavar="N", help="default: one a core")
    if name in ("list", "sample"):
        add("--elements", action="store_true", help="print the tiles, edges or nodes as JSON lines")
    if name == "draw":
        add("--word", help="the tiling with this word (default: a JSON file's tiling, or else the bottom)")
        add("--top", action="store_true", help="the top tiling")
        add("--region", action="store_true", dest="bare", help="the region or the graph alone")
    if name == "sheet":
        add("--irreducibles", choices=("join", "meet"), nargs="?", const="join", help="only this family")
        add("--path", nargs=2, metavar="WORD", help="only a shortest flip path between two words")
        add("--orbit", metavar="WORD", help="only the orbit of this word under rowmotion")
    if name in ("sheet", "sample"):
        _add_all(add, OF_SHEETS)
    if name in ("draw", "sample", "sheet"):
        _add_all(add, OF_ELEMENTS)
    if name in ("hasse", "poset"):
        add(
            "--nodes",
            choices=("auto", "tilings", "matchings", "sets", "maximal", "words", "dots"),
            help="what the nodes show; sets are all the members, and maximal is for an ideal's maximal ones",
        )
        add(
            "--node-label",
            nargs=2,
            action="append",
            dest="node_labels",
            metavar=("NODE", "TEXT"),
            help="your own text for the node with this word or name; repeat it for more",
        )
        layouts = "additive: each irreducible has a vector; sideways: the ranks are columns"
        add("--layout", choices=("ranks", "additive", "sideways"), help=layouts)
    if name == "poset":
        add(
            "--family",
            choices=("join", "meet"),
            default="join",
            help="the irreducibles to show (default: join)",
        )
    if name == "hasse":
        add("--irreducibles", choices=("join", "meet"), nargs="?", const="join", help="mark a family")
        add("--interval", nargs=2, metavar="WORD", help="shade the interval between two words")
        add("--path", nargs=2, metavar="WORD", help="mark a shortest flip path between two words")
        add("--color-edges", action="store_true", help="colour the edges by site")
        add("--edge-labels", action="store_true", help="name each edge's site, or what it adds to an ideal")


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _add_all(add: Any, options: dict[str, Any]) -> None:
    for option, settings in options.items():
        add(flag(option), **settings)


def _style_options(name: str, command: argparse.ArgumentParser) -> None:
    from ..export.style import OPTIONS

    taken = OPTIONS if name in DRAWING else PAGE_LOOK if name == "explore" else ()
    add = command.add_argument_group("the look of a picture").add_argument
    _add_all(add, {option: OPTIONS[option]["flag"] for option in taken})


def _input_options(name: str, command: argparse.ArgumentParser) -> None:
    for kind in kinds_of(name):
        add = (command.add_argument_group(kind.heading) if kind.heading else command).add_argument
        add(kind.flag, metavar=kind.metavar, help=kind.help, nargs=None if kind.flag[0] == "-" else "?")
        kind.own(name, add)
    if name != "check":
        part = "a tile (0,0,0,1), an edge or a pair (a,b), a node, or a value (1,2=5; for asm, sum:1,2=1)"
        part += "; repeat it for more"
        command.add_argument("--having", action="append", metavar="PART", help=f"keep to what has {part}")
        command.add_argument(
            "--lacking", action="append", metavar="PART", help="keep to what lacks this part"
        )
    command.add_argument("--lower", metavar="WORD", help="keep to the interval from this word up")
    command.add_argument("--upper", metavar="WORD", help="keep to the interval up to this word")
    add = command.add_argument_group("reading a file").add_argument
    graphs = "dot, graphml, edges, csv, matrix and more; "
    graphs += "with --graph, also smiles, mol, xyz, con, bec, planar_code or plantri"
    regions = "drawing, vax, mask, cells, boundary, picture, json or triangle-json"
    formats = graphs if name == "check" else f"{regions}; for a graph, {graphs}"
    add("--format", help=f"{formats}; for preferences, json, marriage, hospitals or unnamed")
    add("--encoding", help="default: UTF-8, UTF-16 or a Western code page")
    if name != "check":
        add("--grid", choices=("square", "triangular"))
        add(
            "--cells",
            metavar="CHARS",
            help="the characters that stand for cells; in a picture, dark or light",
        )
        add("--separator", metavar="NAME", help="between cells: none, space, comma, semicolon or tab")
        add("--tab-width", type=_number, metavar="N", help="the distance between tab stops")
        add("--margin", choices=("cut", "keep"), help="keep: count a mask's rows and columns from its corner")
    add("--skip-lines", type=_number, metavar="N", help="the number of lines above the drawing or the graph")
    add("--pick", type=_number, metavar="N", help="the N-th graph or order of the file, counting from 1")
    add(
        "--names",
        choices=("exact", "tidy", "caseless"),
        help="tidy: 2.0 is 2, and NA is no node; caseless: also Anna is anna",
    )
    limits = {
        "bytes": (HELP, "of an input file"),
        "cells": (HELP.keys() - {"check"}, "of a region or a picture"),
        "nodes": (HELP, "of a graph"),
        "memory": (HELP.keys() - {"draw", "explore"}, "in bytes, or as 4G"),
        "seconds": (("info", "count"), "that a count is predicted to take"),
        "sweeps": (("count", "sample"), "of the trial before coupling from the past"),
    }
    add = command.add_argument_group("raising a limit").add_argument
    for limit, (users, meaning) in limits.items():
        if name in users:
            add(f"--max-{limit}", type=_seconds if limit == "seconds" else _size, metavar="N", help=meaning)


def _number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,1000}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def _size(text: str) -> int:
    try:
        return amount(re.sub("[,_]", "", text) if re.fullmatch("[0-9,_]+", text) else text, "a limit")
    except DistLatticeError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _seconds(text: str) -> float:
    with suppress(ValueError):
        return seconds_of(float(text))
    try:
        return seconds_of(text)
    except DistLatticeError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, such as 0.5 or 600") from None


def _shard(text: str) -> tuple[int, int]:
    found = re.fullmatch("([0-9]{1,99})/([0-9]{1,99})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with I from 1 to N, such as 3/64")
    return int(found[1]), int(found[2])


# Besides a style, these options go to a sheet, and to the picture of an element.
OF_SHEETS = {
    "columns": {"type": _number, "metavar": "N", "help": "the pictures in a row of a sheet"},
    "captions": {"choices": ("words", "numbers", "partitions", "none"), "help": "default: short words"},
}
OF_ELEMENTS = {
    "heights": {"action": "store_true", "help": "show the height at each vertex"},
    "sites": {"action": "store_true", "help": "show the sites, with their letters"},
    "flips": {"action": "store_true", "help": "show the possible flips"},
    "paths": {"action": "store_true", "help": "show a tiling's non-intersecting paths"},
}
