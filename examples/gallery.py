"""Make the pictures of the gallery: `python examples/gallery.py [FOLDER]`."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
from PIL import Image  # comes with matplotlib
from square_octagon import fortress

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


def save(name, *panels):
    """Objects, each with its options, side by side."""
    margins = {"left": 0, "right": 1, "bottom": 0, "top": 1, "wspace": 0.02}
    figure, axes = plt.subplots(
        1, len(panels), figsize=(6 * len(panels), 5.8), gridspec_kw=margins, squeeze=False
    )
    for ax, (obj, options) in zip(axes[0], panels):
        plot(obj, ax, **options)
    figure.savefig(folder / name, dpi=100)


def two_periodic(tile):
    (r, c), (s, _) = tile
    return 0.5 if (r - (r == s and (r + c) % 2)) % 2 == 0 else 1


def sample(distribution):
    return distribution.sample(seed=1, method="shuffling"), {}


uniform = dl.TilingLattice(dl.aztec_diamond(150)).distribution()
piles = dl.TilingLattice(dl.hexagon(45, 45, 45)).distribution(q=0.95)
save("arctic.png", sample(uniform), sample(piles))

gas = dl.TilingLattice(dl.aztec_diamond(150)).distribution(two_periodic)
save("two-periodic.png", sample(gas), (gas, {"heights": True}))

up = [(24 + r, c) for r in range(8) for c in range(44 - r, 45 + r)]
down = [(47 - r, c) for r in range(8) for c in range(100 - r, 101 + r)]
holes = dl.TilingLattice(dl.hexagon(36, 36, 36) - up - down).distribution()
save("holes.png", sample(holes))
write(holes, folder / "probabilities.png")

pyrene = dl.MatchingLattice(dl.benzenoid("4343"))
write(pyrene, folder / "resonance.svg")
write(dl.MatchingLattice(dl.benzenoid("333333")).distribution(), folder / "bond-orders.svg")
write(dl.MatchingLattice(dl.benzenoid("5333351111")).bottom, folder / "helicene.svg", flips=True)
write(dl.benzenoid("424242"), folder / "triangulene.svg")
dimers = dl.MatchingLattice(fortress(24)).distribution()
save("fortress.png", (dimers.sample(seed=1, method="coupling"), {}), (dimers, {}))

for name in "arctic.png", "holes.png":  # they have few colours, and this makes the files small
    Image.open(folder / name).convert("RGB").quantize(64).save(folder / name, optimize=True)
