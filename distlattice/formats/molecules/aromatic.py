"""A Kekulé form for aromatic bonds, as a perfect matching.

RDKit backtracks for one, and gives up on valid benzenoids of about a hundred atoms, depending on their order.
"""

from typing import Any

import numpy as np

from ...planar.blossoms import Matcher


def kekule_form(mol: Any) -> Any:
    """Return a copy of an RDKit molecule with its aromatic bonds single or double, or None if none exists."""
    from rdkit import Chem

    mol = Chem.Mol(mol)
    mol.UpdatePropertyCache(strict=False)
    bonds = [bond for bond in mol.GetBonds() if bond.GetBondType() == Chem.BondType.AROMATIC]
    pairs = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds]
    ends = np.array(pairs, np.intp).reshape(-1, 2)
    atoms = [mol.GetAtomWithIdx(number) for number in np.unique(ends).tolist()]
    wanting = np.array([atom.GetIdx() for atom in atoms if _spare_valence(atom) > 0], np.intp)

    candidates = np.flatnonzero(np.isin(ends, wanting).all(1))
    links = wanting.searchsorted(ends[candidates])
    matcher = Matcher(len(wanting), links)
    if len(matcher.stuck):
        return None
    double = set(candidates[matcher.mate[links[:, 0]] == links[:, 1]].tolist())

    for atom in atoms:
        atom.SetIsAromatic(False)
    for place, bond in enumerate(bonds):
        bond.SetIsAromatic(False)
        bond.SetBondType(Chem.BondType.DOUBLE if place in double else Chem.BondType.SINGLE)
    mol.UpdatePropertyCache(strict=False)
    return mol


def _spare_valence(atom: Any) -> int:
    """Return how much of an atom's valence is left over, if each of its aromatic bonds is single."""
    in_bonds = sum(int(bond.GetValenceContrib(atom)) for bond in atom.GetBonds())  # an aromatic one has 1.5
    return int(atom.GetTotalValence() - atom.GetTotalNumHs() - in_bonds)
