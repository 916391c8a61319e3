"""Every public call and command, as the text that is timed.

A call is an expression, as in ``timeit``. Its names are modules, or the attributes of a ``Subject``, which
are made before the clock starts. A command begins with ``distlattice``, and has such names in braces.
"""

from typing import NamedTuple


class Call(NamedTuple):
    text: str
    role: str  # a key of `plan.ROLES`, which says on which inputs it runs
    only: tuple[str, ...]  # the kinds or the families that have it, or none for all


def rows(role: str, only: str, texts: str) -> list[Call]:
    """Make a call of each line. Commas part the kinds or the families in ``only``."""
    names = tuple(only.split(", ")) if only else ()
    return [Call(text.strip(), role, names) for text in texts.strip().splitlines()]


PLANE = "matching, benzenoid"
SOLUTIONS = "constraints, matrices, patterns"
DRAWN = f"tiling, {PLANE}, matrices, patterns"
IN_FILES = f"{DRAWN}, order, market, network"

# fmt: off
CALLS = [
    *rows("any", "", """
        remake()
        L.bottom, L.top, L.height, L.sites, L.parts
        first(1000, L)
        first(10, L.words(1000))
        first(10, L.words(1000, x, columns=True))
        L.count()
        L.estimate_count(rng=1)
        L.from_word(word)
        x in L, L.word(x), L.rank(x), L.successor(x), hash(x), repr(x)
        x <= y, x < y, x & y, x | y, L.meet(x, y), L.join(x, y), L.distance(x, y)
        L.index(x)
        L.geodesic(x, y)
        L.upper_covers(x), L.lower_covers(x)
        L.toggle(x, site), L.rowmotion(x), L.mobius(x & y, x)
        L.interval(x & y, x | y).top
        L.where(having, lacking).top
        first(100, L.join_irreducibles().values()), first(100, L.meet_irreducibles().values())
        L.rank_sizes()
        L.probability(having)
        L.sample(1)
        L.sample_words(100, 1)
        L.minimize(costs)
        L.factors()
        L.dimension()
        L.count_by_covers()
        first(10, L.maximal_chains())
        D.sample(1)
        D.probabilities()
        D.covariances(part)
        D.log_partition_function()
        D.estimate_partition_function(rng=1)
        D.glauber(x, 100, 1)
        D.mode()
        birkhoff.irreducible_order(L)
        birkhoff.from_ideal(L, birkhoff.to_ideal(L, x))
        pickle.loads(pickle.dumps((L, x, D)))
        L.at(L.height)
        L.shards(4)
        L.count_multichains(2)
        L.count_maximal_chains()
        L.sample_maximal_chain(1)
        L.sample_words(100, 1, method="coupling")
        L.sample_words(100, 1, method="diagram")
        L.sample_words(100, 1, method="tree")
        L.distribution(q=2).partition_function()
        D.sample_words(100, 1)
        D.where(having, lacking).probabilities()
        D.probability(having)
        D.mean_word()
        birkhoff.is_isomorphic(L, copy)
    """),
    *rows("any", f"tiling, {PLANE}", 'L.sample_words(100, 1, method="shuffling")'),
    *rows("once", "", """
        export.write(L, out / "a.html")
        export.write(D, out / "a.csv")
    """),
    *rows("once", f"{DRAWN}, constraints, market", """
        export.write(x, out / "a.json")
        export.write(x, out / "a.txt")
    """),
    *rows("once", DRAWN, """
        export.write(x, out / "a.svg")
        export.write(x, out / "a.png")
        export.write(x, out / "a.tikz")
        export.write(x, out / "a.pdf")
        export.write([x, y], out / "a.svg")
        export.write(D, out / "a.svg")
        export.plot(x, axes)
    """),
    # Those that go through the whole lattice
    *rows("refusing", "", """
        L.hasse_diagram()
        L.cover_edges()
        birkhoff.verify(L)
        export.write(L, out / "a.dot")
    """),
    *rows("listing", "", """
        list(L)
        L.map_reduce(len, operator.add)
        list(L.rowmotion_orbits())
    """),
    *rows("listed once", "", """
        birkhoff.represent(hasse).order
        birkhoff.is_distributive(hasse)
        export.to_pydot(L)
        export.write(L, out / "a.graphml")
        export.write(L, out / "a.json")
    """),
    # Tilings
    *rows("any", "tiling", """
        L.region, x.region, x.tiles, x.heights, str(x), x.to_json()
        L.lowest(heights), L.highest(heights)
        L.from_tiles(members)
        L.tile_masks(words)
        D.mean_heights()
    """),
    *rows("once", "tiling", """
        dl.Region(cells, source.grid)
        dl.Region.from_mask(mask, source.grid)
        source.cells, source.walls, source.pairs, source - cells[:2], source.is_tileable()
        dl.TilingLattice(source, order=sites[::-1]).top
        dl.count_tilings(source)
        source.symmetries()
        source.to_networkx()
        dl.parse_region(source.to_vax()), dl.parse_region(source.to_json())
        dl.read_region(file)
        dl.read_tiling(tiling_file)
        dl.Tiling(source, members)
        L.count_up_to_symmetry()
        export.write(source, out / "a.svg")
    """),
    *rows("listed once", "tiling", "list(dl.tiling.direct_tilings(source))"),
    *rows("box", "box", """
        dl.rectangle(side, side), dl.aztec_diamond(side), dl.hexagon(side, side, side)
        dl.Region.from_boundary("RU" * side + "L" * side + "D" * side)
        first(100, L.fixed_by(symmetry)), symmetry(x), symmetry.name, symmetry.reverses_order
        L.count_fixed_by(symmetry)
        L.count_up_to_symmetry()
        dl.tiling.from_plane_partition(dl.tiling.to_plane_partition(x), 2 * side)
        dl.tiling.to_surface(x)
        dl.tiling.to_surface(D)
    """),
    # Matchings
    *rows("any", PLANE, """
        x.edges, L.edges, L.from_edges(members), L.heights(x, flow)
        D.mean_heights(flow)
        L.edge_masks(words)
        dl.chemistry.zhang_zhang(L)
        dl.chemistry.clar_structure(L)
    """),
    *rows("once", PLANE, """
        dl.MatchingLattice(bare_graph).top
        dl.count_matchings(graph)
        list(dl.read_plane_graphs(file))
        export.write(graph, out / "a.svg")
    """),
    *rows("once", "benzenoid", """
        dl.benzenoid(source)
        dl.chemistry.graph(molecule)
        dl.chemistry.to_mol(molecule, kekule)
    """),
    # Orders
    *rows("once", "order", """
        dl.IdealLattice(source, order=sites[::-1]).top
        first(1000, birkhoff.ideals(source))
        birkhoff.is_distributive(source)
        dl.read_graph(file)
        export.read_graph(dot_file)
        export.write(source, out / "a.dot")
        export.write(source, out / "a.svg")
    """),
    # Constraints
    *rows("any", SOLUTIONS, """
        x[part], L.variables, L.values(words)
        L.lowest(having), L.highest(having)
    """),
    *rows("once", "constraints", "dl.ConstraintLattice(*source, order=sites[::-1]).top"),
    *rows("once", "matrices", """
        dl.alternating_sign_matrices(source)
        L.from_matrix(x.matrix)
    """),
    *rows("once", "patterns", """
        dl.gelfand_tsetlin_patterns(source), dl.trapezoid(source)
        L.from_rows(x.rows), x.tableau
        dl.tiling.to_pattern(dl.tiling.from_pattern(x.rows))
    """),
    # Stable matchings and cuts
    *rows("once", "market", "dl.StableMatchingLattice(*source)"),
    *rows("any", "market", """
        x.pairs, L.pairs, L.from_pairs(members)
        L.egalitarian()
        L.minimum_regret()
    """),
    *rows("once", "network", "dl.MinCutLattice(source, *ends)"),
    *rows("any", "network", "L.value, L.edges, L.cut_edges(x)"),
]

COMMANDS = [
    *rows("command", IN_FILES, """
        distlattice count {input}
        distlattice list {input} --limit 1000 --elements
        distlattice sample {input} -n 10 --seed 1
        distlattice average {input}
    """),
    *rows("once", IN_FILES, """
        distlattice info {input}
        distlattice poset {input}
        distlattice explore {input} -o {out}/a.html
    """),
    *rows("once", DRAWN, "distlattice draw {input} -o {out}/a.svg"),
    *rows("listed once", IN_FILES, """
        distlattice list {input} -o {out}/a.npy
        distlattice hasse {input}
        distlattice verify {input}
    """),
    *rows("listed once", DRAWN, "distlattice sheet {input} -o {out}/a.svg"),
    *rows("listed once", "", "distlattice check {hasse_file}"),
]
# fmt: on
