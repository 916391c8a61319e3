"""RDKit, which is optional: its import, and its parsers with errors in place of None and a log."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from ...support.errors import DistLatticeError, FormatError, brief, some
from .aromatic import kekule_form

MANY_RINGS = 30  # more bonds than atoms, from which on RDKit's search for aromatic rings is spared
INSTALL = 'molecules need RDKit. In the folder of distlattice, run: pip install ".[chemistry]"'


class NoToolkit(DistLatticeError, ImportError):
    """RDKit is not installed. That is no fault of a file, or of one molecule in it."""


def chem() -> Any:
    """Import ``rdkit.Chem``."""
    try:
        from rdkit import Chem
    except ImportError as error:
        raise NoToolkit(f"{INSTALL}, or pip install rdkit ({error})") from None
    return Chem


def quiet() -> Any:
    """Give a context in which RDKit prints nothing."""
    return _logs().BlockLogs()


def from_smiles(smiles: str) -> Any:
    """Parse a SMILES string as ``Chem.MolFromSmiles`` does, which takes what follows a blank for a name."""
    if not (text := smiles.strip()):
        raise FormatError("the SMILES is empty")
    if stray := re.match(r"[!-~]*+([^ \t]| (?= *[.=]))|.*\n", text):  # RDKit would drop the rest in silence
        place = f"{stray[0][-1]!r} at character {stray.end()}"
        raise FormatError(f"the SMILES {brief(text)} does not parse: it has {place}")
    return parsed(chem().MolFromSmiles, text, f"the SMILES {brief(text)}")


def parsed(parser: Callable[..., Any], text: str, subject: str) -> Any:
    """Run one of RDKit's parsers. If it fails, raise an error that says why, and begins with the subject."""
    with quiet():
        if (mol := _with_many_rings(parser, text) or parser(text)) is not None:
            return mol
        # Older versions of RDKit cannot hand over their messages.
        with getattr(_logs(), "CaptureErrorLog", quiet)() as log:
            raw = parser(text, sanitize=False)
        if raw is None:
            raise FormatError(f"{subject} {_syntax(getattr(log, 'messages', ''))}")
        problems = chem().DetectChemistryProblems(raw)
        if {problem.GetType() for problem in problems} == {"KekulizeException"}:
            form = kekule_form(raw)
            if form is not None:
                return _cleaned(form)
    raise FormatError(f"{subject} {_chemistry(raw, problems[0]) if problems else 'is refused by RDKit'}")


def kekulized(mol: Any) -> Any:
    """Give a copy of a user's molecule, or the molecule of a SMILES string, with single and double bonds."""
    Chem = chem()
    if not isinstance(mol, str | Chem.Mol):
        hint = ". RDKit gives None for a text that it cannot parse" * (mol is None)
        raise DistLatticeError(f"expected a SMILES string or an RDKit molecule, not {brief(mol)}{hint}")
    mol = from_smiles(mol) if isinstance(mol, str) else mol
    form = Chem.Mol(mol)
    with quiet():
        try:
            form.UpdatePropertyCache(strict=False)
            Chem.Kekulize(form, clearAromaticFlags=True)
        except Chem.MolSanitizeException as error:
            form = kekule_form(mol) if error.cause.GetType() == "KekulizeException" else None
            if form is None:
                raise FormatError(f"the molecule {_chemistry(mol, error.cause)}") from None
    return form


def _with_many_rings(parser: Callable[..., Any], text: str) -> Any:
    """Parse a sound molecule with many rings without finding its aromatic ones. Give None for any other.

    RDKit tries combinations of fused rings for that, which takes half a minute for a tube of 288 atoms.
    """
    shortest = 4 * MANY_RINGS  # a ring takes four letters of a SMILES string
    if len(text) < shortest or (mol := parser(text, sanitize=False)) is None:
        return None
    if mol.GetNumBonds() - mol.GetNumAtoms() < MANY_RINGS or _sanitize(mol):
        return None
    return _cleaned(mol)


def _cleaned(mol: Any) -> Any:
    """Finish a sound molecule as RDKit's parsers do, but leave it in its Kekulé form."""
    mol = chem().RemoveHs(mol, sanitize=False)
    _sanitize(mol)
    chem().AssignStereochemistry(mol, cleanIt=True)
    return mol


def _sanitize(mol: Any) -> int:
    """Run all of RDKit's checks but the search for aromatic rings. Return the step that failed, or 0."""
    Chem = chem()
    return int(Chem.SanitizeMol(mol, Chem.SANITIZE_ALL ^ Chem.SANITIZE_SETAROMATICITY, catchErrors=True))


@cache
def _logs() -> Any:
    chem()
    from rdkit import rdBase

    return rdBase


def _syntax(log: str) -> str:
    """Turn the log of a failed parse into the end of a sentence."""
    problem = "does not parse"
    if cause := re.search(r"Error: ([a-z ]+?) (?:while parsing|for input)|(Element '\w*' not found)", log):
        problem += f": {cause[1] or cause[2]}"
    if place := re.search(r"around position ([0-9]+)", log):
        problem += f" at character {place[1]}"
    return problem


def _chemistry(mol: Any, problem: Any) -> str:
    """Say, as the end of a sentence, what RDKit has found wrong with a molecule's bonds."""
    if problem.GetType() == "KekulizeException":
        return (
            f"has no Kekulé form: the aromatic atoms {some(problem.GetAtomIndices())} cannot each have one "
            "double bond. Perhaps an atom lacks a hydrogen or a charge, as in [nH] or [cH-]"
        )
    atom = mol.GetAtomWithIdx(problem.GetAtomIdx())
    named = f"the atom {atom.GetIdx()} ({atom.GetSymbol()})"
    if problem.GetType() == "AtomKekulizeException":
        return f"has no Kekulé form: {named} is aromatic, but lies in no ring"
    return f"is no valid molecule: {named} has more bonds than its valence allows"
