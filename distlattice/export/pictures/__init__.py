"""``tilings`` and ``hasse`` make a ``Scene``, which ``svg``, ``tikz`` and ``mpl`` draw."""
