"""``View``: how a kind of lattice looks. Its defaults show words and members, and so serve any kind."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

import numpy as np

from ...core.distribution import Distribution, engine_under
from ...core.engine import Engine
from ...core.members import Member, home_of
from ...support.jit import Array
from ...support.limits import MAX_DRAWN, MAX_LAID_OUT, MAX_MEMORY, check_count
from ...support.spelling import spell
from ..names import as_json, braced, names, printable
from ..pictures import maps
from ..pictures.scene import PAD, Drawing, Scene, Slot, boxed, padded
from ..style import Style

FEW, SHORT = 64, 5  # the nodes of a diagram that can show their members, and the lines of each
THUMBNAIL = 64  # points
Thumbnail = Callable[[Any, Any], Scene]  # from an element, and a site to mark or None
Files = dict[str, Callable[..., object]]  # the writer for each extension


class Card(str):
    """An element as the default view shows it: its word, and under that its members."""

    listed: list[Any]  # the items of its JSON file


def card(engine: Engine[Any], x: Any) -> Card:
    word = spell(engine.word(x).tolist(), engine.system.largest)
    made = Card(f"{word}\n{braced(names(engine.members(x)))}")
    made.listed = list(engine.listed(x))
    return made


def scale_for(style: Style, unit: float, font: float) -> tuple[float, float]:
    """Give the points for a unit and the size of text in units, from the usual ones and ``font_size``.

    Smaller text leaves the unit as it is, and larger text widens it.
    """
    if not style.font_size:
        return unit, font
    unit = max(unit, style.font_size / font)
    return unit, style.font_size / unit


def panel(size: Any, points: Array, **given: Any) -> dict[str, Any]:
    """Make the data of the explorer's panel for one element, which has each site's arrows at its point.

    ``page/views.js`` draws the ``given`` parts. Each of the ``entries`` is a point, a text, a number as text
    or None, and two lists of sites. It shows the text, and then the number plus the letters of the first
    list, less those of the second. ``apart`` parts the arrows of a site that can flip both ways.
    """
    lists: dict[str, Any] = {name: [] for name in ("entries", "pairs", "styles", "legend", "under", "over")}
    return lists | {"size": size, "points": points, "heights": None, "holes": {}, "apart": 0} | given


class View:
    """A kind's subclass overrides what it shows better, and says which classes it ``shows``.

    These are its engine, and whatever ``picture`` takes. The keywords of ``picture`` and ``map`` are the
    options that ``write`` accepts for them.
    """

    noun, nouns = "element", "elements"
    headings = "name"  # of the columns that name a part, in a table of probabilities or of weights
    measure = "probability"  # the heading of the other column in the first of these
    pictured: tuple[type, ...] = ()  # the classes of the elements that a Hasse diagram shows as pictures

    def __init_subclass__(cls, shows: Iterable[type] = ()) -> None:
        VIEWS.update(dict.fromkeys(shows, cls()))

    # An element.

    def picture(self, obj: Any, *, max_cells: int = MAX_DRAWN) -> Drawing:
        """Check the options, and prepare the picture of an element. By default it is the element's text."""
        check_count(size := len(str(obj)), max_cells, "max_cells", f"the picture has {size:,} characters")
        return lambda style, _: padded(boxed(printable(str(obj)), style), 1, PAD)

    def in_pixels(self, obj: Any, screen: bool, options: dict[str, Any]) -> Callable[..., Drawing] | None:
        """Give a stand-in for ``picture`` that paints pixels, if it suits. A PNG counts as a ``screen``."""
        return None

    def cells(self, obj: Any) -> int | None:
        """Give the size of a picture, as ``max_cells`` counts it."""
        return len(str(obj))

    def caption(self, obj: Any) -> str:
        """Give the word to write under a picture on a sheet, if the picture does not show it."""
        if not isinstance(obj, Member):
            return ""
        return spell(home_of(obj).word(obj).tolist(), home_of(obj).system.largest)

    def files(self, obj: Any) -> Files:
        """Give the formats that an element has besides pictures."""
        files: Files = {".txt": lambda: f"{obj}\n"}
        if isinstance(obj, Member):
            files[".json"] = lambda: as_json(list(home_of(obj).listed(obj))) + "\n"
        elif isinstance(obj, Card):
            files[".json"] = lambda: as_json(obj.listed) + "\n"
        return files

    # The nodes of a Hasse diagram.

    def thumbnails(self, style: Style, bonds: bool | None, max_cells: int) -> Thumbnail:
        """Give the function that draws the ``pictured`` elements small, for one diagram."""
        return lambda x, site: self.picture(x)(style, Slot(THUMBNAIL, site))

    def node_texts(self, engine: Any, elements: list[Any], choice: str) -> list[str] | None:
        """Give the texts for ``nodes=choice``, which is auto, sets or maximal. None leaves the words."""
        if choice == "sets":
            return [braced(names(engine.members(x))) for x in elements]
        if self.pictured or choice != "auto" or len(elements) > FEW:
            return None
        texts = [self.node_text(engine, x) for x in elements]
        return texts if max(text.count("\n") for text in texts) < SHORT else None

    def node_text(self, engine: Any, x: Any) -> str:
        """Give the text that shows one element in a small diagram."""
        return str(card(engine, x))

    # A distribution.

    def map(
        self, obj: Distribution[Any], *, max_cells: int = MAX_LAID_OUT, max_memory: int = MAX_MEMORY
    ) -> Drawing:
        """Check the options, and prepare the map of the probabilities."""
        parts = engine_under(obj).parts
        check_count(parts.count, max_cells, "max_cells", f"the map has {parts.count:,} {parts.kind}s")
        chances = obj.probabilities(max_memory=max_memory)
        return lambda style, _: maps.of_names(
            names(parts.names()), style, chances, self.measure, parts.binary
        )

    def named(self, engine: Any) -> Any:
        """Give the things that a table's columns hold by name, or none if they hold numbers."""
        return list(dict.fromkeys(chain.from_iterable(self.rows(engine))))

    def columns(self, engine: Any) -> tuple[str, Array]:
        """Give the headings, and a row for each part. It holds places among ``named``, or else numbers."""
        place = {name: i for i, name in enumerate(self.named(engine))}
        places = np.array([place[name] for row in self.rows(engine) for name in row], np.intp)
        return self.headings, places.reshape(-1, self.headings.count(",") + 1)

    def height_columns(self, engine: Any) -> tuple[str, list[str], Array]:
        """Give the headings, some texts, and a row for each height, of places among them or of numbers."""
        raise NotImplementedError

    def rows(self, engine: Any) -> Any:
        """Give the names in the columns of each part. Under several headings a part is a tuple of them."""
        return engine.parts.names() if "," in self.headings else zip(engine.parts.names())

    # The explorer.

    def explored(self, engine: Any, style: Style, bonds: bool | None, max_cells: int) -> Any:
        """Give the data from which ``page/views.js`` draws the current element, or None for no such panel."""
        return None


VIEWS: dict[type, View | None] = {Card: View()}
