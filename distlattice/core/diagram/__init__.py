"""The decision diagram, whose paths are the words: its nodes (``prefixes``), its ``layers`` and its size."""
