"""Lattices of integer words under difference constraints, and every query on them. No tile is known here."""
