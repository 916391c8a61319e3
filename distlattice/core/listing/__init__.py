"""Listing all words in order (``batches``, with its kernel in ``blocks``), and finding their ``covers``."""
