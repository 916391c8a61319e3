"""Counting on a tree decomposition: its bags (``decomposition``), then their rows (``tables``)."""
