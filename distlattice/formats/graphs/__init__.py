"""The formats of graphs. Each is read into a ``Listing``."""
