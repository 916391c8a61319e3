"""The formats of graphs. They are read into networkx graphs."""
