"""Hasse diagrams: where the nodes lie, and what each one shows."""
