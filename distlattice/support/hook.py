"""The one place where a lower layer calls a higher one: a notebook asks an object for its picture."""

from importlib import import_module


def notebook_svg(obj: object) -> str | None:
    svg: str | None = import_module("distlattice.export.notebook").svg(obj)
    return svg
