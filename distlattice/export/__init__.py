"""Pictures, graph files and the explorer page."""

import lazy_loader as _lazy_loader

# The names are in __init__.pyi. Each is imported on first use, so that --help can read `style` without numpy.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
