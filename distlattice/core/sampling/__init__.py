"""Random words. ``keeper`` is the way in: it asks ``choice`` or ``released`` for one of the ``methods``."""
