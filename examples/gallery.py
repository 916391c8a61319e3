"""Make the pictures of the gallery: `python examples/gallery.py [FOLDER]`."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
from PIL import Image  # comes with matplotlib

import distlattice as dl
from distlattice.export import plot, write

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent / "docs" / "pictures"
folder.mkdir(parents=True, exist_ok=True)

paper = dl.TilingLattice(dl.rectangle(4, 6))
write(paper.lowest({(2, 3): 3}), folder / "paper.svg", heights=True, flips=True)

small = dl.TilingLattice(dl.rectangle(3, 4))
write(small, folder / "lattice.svg", irreducibles="join")
write(dl.birkhoff.irreducible_order(small), folder / "order.svg", tilings=small.join_irreducibles())

cubes = dl.TilingLattice(dl.hexagon(2, 2, 2))
write(cubes, folder / "cubes.svg", color_edges=True)

square = dl.TilingLattice(dl.rectangle(4, 4))
part = square.interval(square.from_word("010010000"), square.from_word("111110110"))
write(square, folder / "interval.svg", interval=part, path=square.geodesic(part.bottom, part.top))

holed = dl.TilingLattice(dl.rectangle(7, 7) - [(3, 3)])
write(holed.sample(seed=4), folder / "hole.svg", flips=True)
write(
    dl.rectangle(5, 8) - [(0, 3), (1, 2), (3, 2), (4, 3), (1, 5), (3, 5), (0, 4), (4, 4)],
    folder / "witness.svg",
)

figure, axes = plt.subplots(
    1, 2, figsize=(12, 5.8), gridspec_kw={"left": 0, "right": 1, "bottom": 0, "top": 1, "wspace": 0.02}
)
for ax, region in zip(axes, [dl.aztec_diamond(60), dl.hexagon(30, 30, 30)]):
    plot(dl.TilingLattice(region).sample(seed=1), ax)
figure.savefig(folder / "arctic.png", dpi=100)
Image.open(folder / "arctic.png").convert("RGB").quantize(32).save(folder / "arctic.png", optimize=True)
