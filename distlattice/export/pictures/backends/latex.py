"""A line of a user's text as LaTeX, which needs no package and no font but the default ones.

pylatexenc would not do: it writes ű as ú, lacks ș, and a third of its commands stop LaTeX without a package.
"""

import re
import unicodedata

from ....support.errors import DistLatticeError, brief
from ...names import Math

DEEPEST = 60  # braces within braces. TeX has 255 levels of groups, and a fraction or a root takes several.
_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega "
    "times cdot emptyset leq geq wedge vee cap cup top bot to infty downarrow"
)
SYMBOLS = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ×·∅≤≥∧∨∩∪⊤⊥→∞↓", _NAMES.split(), strict=True))
SYMBOLS["\N{MICRO SIGN}"] = "mu"
MINUS = "\N{MINUS SIGN}"
_COMMANDS = (
    "ss o O ae AE oe OE l L i j ij IJ textsuperscript{a} textsuperscript{o} textexclamdown textquestiondown "
    "textendash textemdash textquoteleft textquoteright textquotedblleft textquotedblright"
)
COMMANDS = dict(zip("ßøØæÆœŒłŁıȷĳĲªº¡¿–—‘’“”", _COMMANDS.split(), strict=True))
# From Unicode's combining marks to the names of LaTeX's accents.
ABOVE = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv"))
BELOW = {"\u0323": "d", "\u0326": "textcommabelow", "\u0327": "c", "\u0331": "b"}


def text(line: str) -> str:
    """Escape a line. Of a ``Math`` the mathematics stays, once it is known that its braces are sound."""
    line = type(line)(unicodedata.normalize("NFC", line))
    parts = line.parts() if isinstance(line, Math) else [line]
    _check_braces("".join(parts[1::2]), line)
    parts[::2] = [
        re.sub(r"[^A-Za-z0-9.,:;()=+*/@\[\]]", lambda c: _character(c[0]), part) for part in parts[::2]
    ]
    parts[1::2] = [re.sub(r"\\[ -~]|[%#]|[^ -~]", lambda c: _in_math(c[0]), part) for part in parts[1::2]]
    return "".join(parts)


def _check_braces(math: str, line: str) -> None:
    depth = 0
    for token in re.findall(r"\\.|[{}]", math):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            break
        if depth > DEEPEST:
            raise DistLatticeError(
                f"the mathematics in {brief(line)} is nested too deeply: the limit is {DEEPEST} braces"
            )
    if depth:
        raise DistLatticeError(f"the braces of the mathematics in {brief(line)} do not match")


def _in_math(token: str) -> str:
    """Spell a character that would stop TeX in a formula. The start of a command stays as it is."""
    if token.isascii():
        return token if token.startswith("\\") else "\\" + token
    return rf"{{\{SYMBOLS[token]}}}" if token in SYMBOLS else rf"\mbox{{{_character(token)}}}"


def _character(c: str) -> str:
    if c in " -!?":  # these form ligatures, or are skipped
        return r"\ " if c == " " else c + "{}"
    if c.isascii():  # only the typewriter face has every ASCII character in its place
        return rf"{{\ttfamily\symbol{{{ord(c)}}}}}"
    if c == MINUS:
        return "$-$"
    if c in SYMBOLS:
        return rf"$\{SYMBOLS[c]}$"
    if letter := _letter(c):
        return f"{{{letter}}}"
    return rf"\ifdefined\Umathcode {c}\else[U+{ord(c):04X}]\fi{{}}"  # pdfLaTeX would stop at it


def _letter(c: str) -> str | None:
    """Spell a letter with at most one accent, or give None if the default fonts do not have it."""
    apart = unicodedata.normalize("NFD", c)
    base, mark = apart[0], apart[1:]
    if base not in COMMANDS and not (base.isascii() and base.isalpha()):
        return None
    plain = f"\\{COMMANDS[base]}" if base in COMMANDS else base
    if not mark:
        return plain
    if mark in ABOVE:
        dotless = f"\\{base}" if base in "ij" else plain
        return rf"\{ABOVE[mark]}{{{dotless}}}"
    return rf"\{BELOW[mark]}{{{plain}}}" if mark in BELOW else None
