"""Listing words in order: its kernel (``blocks``), its batches, and the cover relations that it finds."""
