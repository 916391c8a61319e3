"""How a graph lies in the plane: its faces, reading them from a drawing, and making a drawing from them."""
