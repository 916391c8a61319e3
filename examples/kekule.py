"""Kekulé structures, bond orders and Clar covers: `python examples/kekule.py [SMILES [PICTURE]]`.

It needs RDKit. The default is coronene. The picture is the resonance graph, in any format that `write` makes.
"""

import sys
from math import comb

import networkx as nx
from rdkit import Chem

import distlattice as dl

CORONENE = "c1cc2ccc3ccc4ccc5ccc6ccc1c7c2c3c4c5c67"
SHOWN = 20  # structures


def skeleton(molecule):
    """The atoms with one double bond, by their numbers, and all bonds between them."""
    ends = {bond: (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in molecule.GetBonds()}
    doubles = nx.Graph(pair for bond, pair in ends.items() if bond.GetBondType() == Chem.BondType.DOUBLE)
    allenes = [piece for piece in nx.connected_components(doubles) if len(piece) > 2]
    return nx.Graph(nx.Graph(ends.values()).subgraph(set(doubles).difference(*allenes)))


def structure(molecule, lattice, matching):
    """A copy of the molecule, with the matching as its double bonds."""
    copy, doubles = Chem.Mol(molecule), matching.edges
    for edge in lattice.edges:
        kind = Chem.BondType.DOUBLE if edge in doubles else Chem.BondType.SINGLE
        copy.GetBondBetweenAtoms(*edge).SetBondType(kind)
    return copy


def is_benzenoid(graph):
    """Whether all rings are hexagons, with no hole between them."""
    rings = [len(cycle) for cycle in nx.simple_cycles(graph, length_bound=6)]
    return rings == [6] * (graph.size() - len(graph) + nx.number_connected_components(graph))


def zhang_zhang(lattice):
    """Clar covers by their number of sextets: the sum of (1 + x) ** (lower covers) over all structures."""
    counts = lattice.count_by_covers()
    return [sum(count * comb(k, i) for k, count in enumerate(counts)) for i in range(len(counts))]


def main(smiles=CORONENE, picture=None):
    if (molecule := Chem.MolFromSmiles(smiles)) is None:
        sys.exit(f"RDKit cannot read {smiles!r}")
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    lattice = dl.MatchingLattice(graph := skeleton(molecule))
    print("Kekule structures:", lattice.count())
    for _, matching in zip(range(SHOWN), lattice):
        print(" ", Chem.MolToSmiles(structure(molecule, lattice, matching), canonical=False))
    print("Pauling bond orders:")
    for u, v in lattice.edges:
        print(f"  {u}-{v}", lattice.probability([(u, v)]))
    if is_benzenoid(graph):
        print("Zhang-Zhang polynomial, from degree 0:", *(coefficients := zhang_zhang(lattice)))
        print("Clar number:", len(coefficients) - 1)
    if picture:
        dl.export.write(lattice, picture, bonds=True)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:3])
    except dl.DistLatticeError as error:
        sys.exit(str(error))
