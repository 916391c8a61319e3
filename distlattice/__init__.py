"""The distributive lattice of domino and lozenge tilings, after Desreux and Rémila.

>>> import distlattice as dl
>>> dl.TilingLattice(dl.rectangle(8, 8)).count()
12988816
"""

import lazy_loader as _lazy_loader

from .support import hook as _hook

__version__ = "0.3.0"

# The names are in __init__.pyi. Each is imported on first use, so that --help does not wait for numpy.
__getattr__, _, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _notebook_svg(obj: object) -> str | None:
    from .export.notebook import svg

    return svg(obj)


_hook.draw = _notebook_svg
