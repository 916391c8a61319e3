"""Random words. ``keeper`` is the way in: it asks ``estimates`` for one of the ``methods``."""
