"""From a molecule to its graph, and from a matching back to a molecule."""

import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from rdkit import Chem, RDConfig, rdBase
from rdkit.Chem import rdDepictor
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import distlattice as dl
from distlattice.formats.molecules.aromatic import kekule_form
from tests.helpers.molecules import CORONENE, KNOWN, double_bonds, kekule_forms


def structures(molecule):
    return [dl.chemistry.to_mol(molecule, m) for m in dl.MatchingLattice(dl.chemistry.graph(molecule))]


@pytest.mark.parametrize("name", KNOWN)
def test_known_molecules(name):
    smiles, count, has_lattice = KNOWN[name]
    graph = dl.chemistry.graph(smiles)
    assert dl.count_matchings(graph) == count
    if has_lattice:
        L = dl.MatchingLattice(graph)
        assert (
            L.count() == len(set(L)) == count and L.edges == tuple(graph.edges) and dl.birkhoff.verify(L).ok
        )
    else:
        with pytest.raises(dl.NotPlaneBipartiteError, match=r"no lattice.*odd length 5\..*count_matchings"):
            dl.MatchingLattice(graph)


def test_the_sample_file_of_rdkit_against_brute_force():
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    with rdBase.BlockLogs():
        mols = list(filter(None, (Chem.MolFromSmiles(line.split()[0]) for line in lines)))
    assert len(mols) > 4900
    for number, mol in enumerate(mols):
        forms, graph = kekule_forms(mol), dl.chemistry.graph(mol)
        assert dl.count_matchings(graph) == len(forms)
        if number % 25 == 0 or not nx.is_bipartite(graph):
            assert sorted(map(sorted, map(double_bonds, structures(mol)))) == sorted(map(sorted, forms))


@pytest.mark.parametrize(
    ("smiles", "atoms"),
    [
        ("CCO", []),
        ("C=C=CC=C", [3, 4]),
        ("CS(=O)(=O)C=C", [4, 5]),
        ("N#CC=O", [2, 3]),
        ("c1cc[nH]c1", [0, 1, 2, 4]),
        ("[Na+].[O-]c1cc[n+](C)cc1.[Cl-]", [2, 3, 4, 5, 7, 8]),
        ("[cH+]1cccccc1", [1, 2, 3, 4, 5, 6]),
        ("[CH2]c1ccccc1", [1, 2, 3, 4, 5, 6]),
    ],
)
def test_which_atoms_take_part(smiles, atoms):
    graph, mol = dl.chemistry.graph(smiles), Chem.MolFromSmiles(smiles)
    assert dict(graph.nodes(data="symbol")) == {i: mol.GetAtomWithIdx(i).GetSymbol() for i in atoms}


def test_a_dative_bond_takes_no_part():
    assert dl.count_matchings(dl.chemistry.graph("C1=CC=[Pt]<-N=C1")) == 1


def test_explicit_hydrogens_and_a_molecule_that_was_never_sanitized():
    assert len(structures(Chem.AddHs(Chem.MolFromSmiles(CORONENE)))) == 20
    assert len(structures(Chem.MolFromSmiles(CORONENE, sanitize=False))) == 20


def test_the_structures_of_coronene_are_those_of_rdkit():
    mol = Chem.MolFromSmiles(CORONENE)
    before, ours = mol.ToBinary(), structures(mol)
    assert mol.ToBinary() == before
    assert set(map(double_bonds, ours)) == set(
        map(double_bonds, Chem.ResonanceMolSupplier(mol, Chem.KEKULE_ALL))
    )
    for copy in ours:
        assert not any(part.GetIsAromatic() for part in [*copy.GetAtoms(), *copy.GetBonds()])
        assert Chem.CanonSmiles(Chem.MolToSmiles(copy)) == Chem.CanonSmiles(CORONENE)


def test_a_copy_has_the_latest_changes_of_its_molecule():
    mol = Chem.MolFromSmiles("Cc1ccccc1")
    matching = dl.MatchingLattice(dl.chemistry.graph(mol)).top
    first = dl.chemistry.to_mol(mol, matching)
    mol.SetProp("source", "a bottle")
    assert dl.chemistry.to_mol(mol, matching).GetProp("source") == "a bottle" and not first.HasProp("source")
    mol.GetAtomWithIdx(0).SetAtomicNum(7)
    rdDepictor.Compute2DCoords(mol)
    copy = dl.chemistry.to_mol(mol, matching)
    assert Chem.CanonSmiles(Chem.MolToSmiles(copy)) == "Nc1ccccc1"
    assert (copy.GetConformer().GetPositions() == mol.GetConformer().GetPositions()).all()


def test_a_bond_that_turns_single_loses_its_geometry():
    copies = structures("C1=C/C=C/C=C\\C=C/C=C/C=C\\1")
    marked = [[b for b in copy.GetBonds() if b.GetStereo() != Chem.BondStereo.STEREONONE] for copy in copies]
    assert sorted(map(len, marked)) == [0, 6]


def test_the_slashes_of_a_lost_geometry_make_no_new_one():
    found = []
    for copy in structures(r"C/C1=C(\C)C(\C)=C(\C)C=CC=C1CC/C=C/C"):
        Chem.AssignStereochemistry(copy, cleanIt=True, force=True)
        found.append(sum(bond.GetStereo() != Chem.BondStereo.STEREONONE for bond in copy.GetBonds()))
    assert sorted(found) == [1, 3]


def test_the_axis_of_binol_keeps_its_twist():
    mol = Chem.MolFromSmiles("Oc1ccc2ccccc2c1-c1c(O)ccc2ccccc12")
    mol.GetBondBetweenAtoms(10, 11).SetStereo(twist := Chem.BondStereo.STEREOATROPCW)
    assert [copy.GetBondBetweenAtoms(10, 11).GetStereo() for copy in structures(mol)] == [twist] * 9


def test_first_mistakes_get_a_hint():
    L = dl.MatchingLattice(dl.chemistry.graph("Oc1ccccc1"))
    with pytest.raises(dl.DistLatticeError, match=r"chemistry\.graph"):
        dl.count_matchings("c1ccccc1")
    with pytest.raises(dl.DistLatticeError, match="only the atoms that take a double bond"):
        L.probability([(0, 1)])
    with pytest.raises(dl.DistLatticeError, match=r"list such as \[\(u, v\)\]"):
        L.probability((1, 2))


def test_a_matching_of_another_molecule():
    benzene = dl.MatchingLattice(dl.chemistry.graph("c1ccccc1")).top
    with pytest.raises(dl.DistLatticeError, match=r"no Kekulé structure.*\(0, [15]\) is no edge"):
        dl.chemistry.to_mol("Cc1ccccc1", benzene)
    with pytest.raises(dl.DistLatticeError, match="the atom 6 no double bond"):
        dl.chemistry.to_mol("c1ccccc1C=C", benzene)
    with pytest.raises(dl.DistLatticeError, match="expected a Matching"):
        dl.chemistry.to_mol("c1ccccc1", benzene.edges)
    turned = dl.MatchingLattice(nx.cycle_graph(range(5, -1, -1))).from_edges([(0, 1), (2, 3), (4, 5)])
    assert double_bonds(dl.chemistry.to_mol("c1ccccc1", turned)) == {0, 2, 4}


@pytest.mark.parametrize(
    ("molecule", "cause"),
    [
        ("c1ccccc", "'c1ccccc' does not parse"),
        ("c1cccc1", "no Kekulé form: the aromatic atoms 0, 1, 2, 3, 4 cannot"),
        ("Ccc", r"no Kekulé form: the atom 1 \(C\) is aromatic, but lies in no ring"),
        ("CC(C)(C)(C)C", r"the atom 1 \(C\) has more bonds than its valence"),
        ("c1ccccc1é", "'é' at character 9"),
        ("c1ccccc1\nCC", "at character 9"),
        ("C=C~C=C", "the bond between the atoms 1 and 2 has no definite order"),
        ("c1ccccc1 .c1ccccc1", "' ' at character 9"),
        (" ", "the SMILES is empty"),
        (None, "RDKit gives None"),
        (Chem.MolFromSmiles("c1cncc1", sanitize=False), "the molecule has no Kekulé form"),
    ],
)
def test_bad_molecules(molecule, cause, capfd):
    with pytest.raises(dl.DistLatticeError, match=cause):
        dl.chemistry.graph(molecule)
    assert capfd.readouterr() == ("", "")


@pytest.mark.skipif(not hasattr(rdBase, "CaptureErrorLog"), reason="this RDKit keeps its messages")
def test_the_place_of_a_syntax_error():
    with pytest.raises(dl.FormatError, match="does not parse: syntax error at character 3"):
        dl.chemistry.graph("CCXC")


def test_without_rdkit():
    code = """if True:
        import sys
        sys.modules["rdkit"] = None
        import distlattice as dl
        print(dl.count_matchings(dl.benzenoid("55")))
        try:
            dl.chemistry.graph("CC")
        except ImportError as error:
            print(error)
    """
    count, message = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert count == "3" and 'pip install ".[chemistry]"' in message


def aromatic_sheet(rows, cols, substituent=None):
    """A rectangle of hexagons as a molecule with aromatic bonds, with the graph of its carbons."""
    graph = nx.convert_node_labels_to_integers(nx.hexagonal_lattice_graph(rows, cols))
    mol = Chem.RWMol()
    for _ in graph:
        mol.GetAtomWithIdx(mol.AddAtom(Chem.Atom("C"))).SetIsAromatic(True)
    for u, v in graph.edges:
        mol.AddBond(u, v, Chem.BondType.AROMATIC)
    if substituent:
        mol.InsertMol(Chem.MolFromSmiles(substituent))
        mol.AddBond(0, len(graph), Chem.BondType.SINGLE)
    mol.UpdatePropertyCache()
    return mol.GetMol(), graph


@pytest.mark.parametrize("substituent, factor", [(None, 1), ("c1cc[nH]c1", 1), ("c1ccc2ncccc2c1", 3)])
@pytest.mark.parametrize("rows, cols", [(6, 6), (8, 10)])
def test_a_benzenoid_on_which_rdkit_gives_up_is_read(rows, cols, substituent, factor):
    mol, carbons = aromatic_sheet(rows, cols, substituent)
    forms = Chem.MolToRandomSmilesVect(mol, 3, randomSeed=1)
    for form in mol, *forms:
        assert dl.count_matchings(dl.chemistry.graph(form)) == factor * dl.count_matchings(carbons)
    structure = dl.chemistry.to_mol(forms[0], dl.MatchingLattice(dl.chemistry.graph(forms[0])).top)
    assert CalcMolFormula(structure) == CalcMolFormula(mol)


def test_our_kekule_form_gives_each_atom_the_bonds_and_hydrogens_that_rdkit_does():
    def atoms(mol):
        return [
            (atom.GetTotalNumHs(), sorted(str(bond.GetBondType()) for bond in atom.GetBonds()))
            for atom in mol.GetAtoms()
        ]

    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()[::4]
    odd = ["c1cc[cH-]c1", "c1ccc[cH+]cc1", "[c]1ccccc1", "O=c1cccc[nH]1", "C[n+]1ccccc1", "c1cc[o+]cc1"]
    with rdBase.BlockLogs():
        for mol in filter(None, (Chem.MolFromSmiles(line.split()[0]) for line in [*odd, *lines])):
            ours = kekule_form(mol)
            Chem.Kekulize(mol, clearAromaticFlags=True)
            assert atoms(ours) == atoms(mol), Chem.MolToSmiles(mol)
