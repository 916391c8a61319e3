"""How a graph lies in the plane: its order of edges, its faces, and the ways to and from a drawing."""
