"""The formats of graphs. They are read into networkx graphs; with ``multi``, such as keep parallel edges."""
