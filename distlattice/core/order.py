"""Keep ``Irreducibles`` importable here, because released pickles name it by this path."""

from .elements import Irreducibles as Irreducibles
