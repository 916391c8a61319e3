"""The back ends, each of which draws any scene: as SVG, as TikZ, with matplotlib, or quickly as a PNG."""
