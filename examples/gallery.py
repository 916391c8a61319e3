"""Make the pictures of the gallery: `python examples/gallery.py [FOLDER]`."""

import sys
from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from PIL import Image  # comes with matplotlib
from square_octagon import fortress

import distlattice as dl
from distlattice.export import plot, write

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent / "docs" / "pictures"
folder.mkdir(parents=True, exist_ok=True)

paper = dl.TilingLattice(dl.rectangle(4, 6))
write(paper.lowest({(2, 3): 3}), folder / "paper.svg", heights=True, flips=True)

small = dl.TilingLattice(dl.rectangle(3, 4))
order = dl.birkhoff.irreducible_order(small)
write([small, order], folder / "lattice.svg", irreducibles="join", tilings=small.join_irreducibles())

cubes = dl.TilingLattice(dl.hexagon(2, 2, 2))
write(cubes, folder / "cubes.svg", rotate="upright", layout="additive", color_edges=True)
write(list(cubes), folder / "partitions.svg", rotate="upright", captions="partitions", columns=7)
stack = dl.tiling.from_plane_partition([[3, 2, 2], [2, 1, 0]], 4)
write(stack, folder / "stack.svg", rotate="upright", flips=True)

write(small.geodesic(small.bottom, small.top), folder / "geodesic.svg", flips=True, columns=7, size=900)
write(next(cubes.rowmotion_orbits()), folder / "orbit.svg", rotate="upright", captions="numbers")
write(cubes.join_irreducibles(), folder / "irreducibles.svg", rotate="upright", columns=8)

todo = nx.DiGraph([("shop", "cook"), ("cook", "eat"), ("lay the table", "eat"), ("eat", "wash up")])
done = dl.IdealLattice(todo)
write([todo, done], folder / "todo.svg", captions=["the order", "its downsets"])
write(done, folder / "maximal.svg", nodes="maximal")
ends = {done.bottom: "start", done.top: "done"}
write(done, folder / "edges.svg", nodes="dots", edge_labels=True, layout="additive", node_labels=ends)

diamond = dl.TilingLattice(dl.aztec_diamond(5)).sample(seed=2, method="shuffling")
for name, style in {
    "calm": {},
    "bright": {"palette": "bright", "line_width": 0.3},
    "own": {"palette": "white,gold,tomato,#445", "rotate": 45},
    "monochrome": {"monochrome": True, "line_width": 1},
}.items():
    write(diamond, folder / f"{name}.svg", size="3.6cm", **style)
journal = {"monochrome": True, "size": "5.5cm", "font_size": 8, "line_width": 0.4, "dpi": 200, "math": True}
named = {small.bottom: r"$\hat{0}$", small.top: r"$\hat{1}$"}
write(
    small,
    folder / "journal.png",
    title=r"$\mathcal{L}_{3 \times 4}$",
    node_labels=named,
    irreducibles="join",
    **journal,
)

square = dl.TilingLattice(dl.rectangle(4, 4))
part = square.interval(square.from_word("010010000"), square.from_word("111110110"))
write(square, folder / "interval.svg", interval=part, path=square.geodesic(part.bottom, part.top))

holed = dl.TilingLattice(dl.rectangle(7, 7) - [(3, 3)])
write(
    next(t for t in holed if (3, 3) in holed.upper_covers(t)),
    folder / "hole.svg",
    flips=True,
)
write(
    dl.rectangle(5, 8) - [(0, 3), (1, 2), (3, 2), (4, 3), (1, 5), (3, 5), (0, 4), (4, 4)],
    folder / "witness.svg",
)


def two_periodic(tile):
    (r, c), (s, _) = tile
    return 0.5 if (r - (r == s and (r + c) % 2)) % 2 == 0 else 1


def sample(distribution):
    return distribution.sample(seed=1, method="shuffling")


write(sample(dl.TilingLattice(dl.aztec_diamond(150)).distribution()), folder / "arctic.png", size=400)
write(
    sample(dl.TilingLattice(dl.hexagon(32, 32, 32)).distribution()),
    folder / "hexagon.png",
    rotate="upright",
    size=420,
)
piles = dl.TilingLattice(dl.hexagon(45, 45, 45)).distribution(q=0.95)
write([sample(piles), piles], folder / "piles.png", rotate="upright", size=900, font_size=11)

# The sample lies under the level lines of its own heights, averaged over squares of 8 by 8 vertices.
gas = dl.TilingLattice(dl.aztec_diamond(400)).distribution(two_periodic)
tiling, heights = sample(gas), np.full((801, 801), np.nan)
for vertex, height in tiling.heights.items():
    heights[vertex] = height
means, centres = heights[:800, :800].reshape(100, 8, 100, 8).mean((1, 3)), np.arange(3.5, 800, 8)
ax = plot(tiling, units="cells", rotate=45, size=400, dpi=144)
levels = means[50, 50] + np.arange(-100, 101, 8)
ax.contour(
    centres,
    centres,
    means,
    levels,
    colors="black",
    linewidths=0.6,
    linestyles="solid",
    transform=ax.transCells,
)
ax.figure.savefig(folder / "two-periodic.png")
write(gas, folder / "heights.png", heights=True, palette="cividis", rotate=45, size=460, font_size=10)

ax = plot(sample(dl.TilingLattice(dl.aztec_diamond(150)).distribution()), units="cells", size=400, dpi=144)
ax.add_patch(Circle((150, 150), 150 / 2**0.5, fill=False, color="crimson", linewidth=2))
ax.figure.savefig(folder / "circle.png")
write(
    dl.TilingLattice(dl.trapezoid([7, 5, 2, 1, 0])).sample(seed=1),
    folder / "trapezoid.svg",
    paths=True,
    size=380,
)
write(dl.TilingLattice(dl.aztec_diamond(6)).sample(seed=1), folder / "schroeder.svg", paths=True, size=260)
write(todo, folder / "sideways.svg", layout="sideways")

# Temperley's bijection: the domino on a cell of even row and column points to that node's parent.
tiling = sample(dl.TilingLattice(dl.rectangle(11, 11) - [(0, 0)]).distribution())
ax = plot(tiling, units="cells", size=260, palette="#f6efdd,#f6efdd,#dce8f2,#dce8f2")
for tile in sorted(tiling.tiles):
    for node, other in np.array([tile, tile[::-1]]):
        if not (node % 2).any():
            rows, cols = np.transpose([node, 2 * other - node]) + 0.5
            ax.plot(cols, rows, "o-", color="crimson", markersize=4)
ax.figure.savefig(folder / "tree.png", dpi=144)

means = dl.TilingLattice(dl.aztec_diamond(40)).distribution().mean_heights()
rows, cols, z = zip(*[(r, c, h) for (r, c), h in means.items() if r % 2 == c % 2 == 0])
ax = Figure().add_subplot(projection="3d")
ax.plot_trisurf(cols, rows, z, cmap="cividis")
ax.figure.savefig(folder / "surface.png", dpi=144, bbox_inches="tight")

boxed = dl.TilingLattice(dl.hexagon(20, 20, 20)).distribution()
figure = Figure((8, 4))
look = {"color": "wheat", "antialiased": False, "lightsource": LightSource(azdeg=-50, altdeg=55)}
for place, thing in enumerate([sample(boxed), boxed], 1):
    points, triangles = dl.tiling.to_surface(thing)
    ax = figure.add_subplot(1, 2, place, projection="3d", elev=24, azim=22, box_aspect=(1, 1, 1))
    ax.plot_trisurf(*points.T, triangles=triangles, **look)
figure.savefig(folder / "cubes.png", dpi=144, bbox_inches="tight")

up = [(24 + r, c) for r in range(8) for c in range(44 - r, 45 + r)]
down = [(47 - r, c) for r in range(8) for c in range(100 - r, 101 + r)]
holes = dl.TilingLattice(dl.hexagon(36, 36, 36) - up - down).distribution()
write([sample(holes), holes], folder / "holes.png", size=900, font_size=11)

write(
    list(dl.MatchingLattice(dl.chemistry.graph("Oc1cccc2cccnc12"))),
    folder / "oxine.svg",
    captions="none",
    columns=3,
)
matching, sextets = dl.chemistry.clar_structure(dl.chemistry.graph("c1ccc2c(c1)c1cccc3ccc4cccc2c4c31"))
write(matching, folder / "clar.svg", sextets=sextets)
pyrene = dl.MatchingLattice(dl.benzenoid("4343"))
write(pyrene, folder / "resonance.svg")
write(dl.MatchingLattice(dl.benzenoid("333333")).distribution(), folder / "bond-orders.svg")
write(dl.MatchingLattice(dl.benzenoid("5333351111")).bottom, folder / "helicene.svg", flips=True)
write(dl.benzenoid("424242"), folder / "triangulene.svg")
write(dl.MatchingLattice(fortress(6)).sample(seed=1, method="coupling"), folder / "octagons.svg", size=260)
dimers = dl.MatchingLattice(fortress(100)).distribution()
write(sample(dimers), folder / "fortress.png", size=400)
write(dimers, folder / "fortress-maps.png", size=720, font_size=9, dpi=100)

write(dl.alternating_sign_matrices(3), folder / "matrices.svg")
write(dl.alternating_sign_matrices(240).sample(seed=1), folder / "matrix.png", size=486)
students = {"Ada": ["art", "law", "maths"], "Bo": ["law", "maths", "art"], "Cy": ["maths", "art", "law"]}
schools = {"art": ["Bo", "Cy", "Ada"], "law": ["Cy", "Ada", "Bo"], "maths": ["Ada", "Bo", "Cy"]}
write(dl.StableMatchingLattice(students, schools), folder / "stable.svg", font_size=11)

shaded = {folder / "heights.png", folder / "cubes.png", folder / "fortress-maps.png"}
for picture in set(folder.glob("*.png")) - shaded:  # few colours make the files small
    Image.open(picture).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(picture, optimize=True)
