"""From a text to an expression, by recursive descent.

    sum   = term {"#" term}
    term  = atom {"*" | slope}
    slope = "(" p "," q ")" | "(" p "/" q ")" | "(" p q ")"
    atom  = "(" sum ")" | "mirror(" sum ")" | "m" name
          | "Cable(" p "," q "," sum ")" | "BranchedCover(" n "," sum ")"
          | ("M(" | "K(" | "Montesinos(") fraction {"," fraction} ")"
          | "Sigma(" p "," q {"," r} ")"
          | code | Regina's name | name | signature | dehydration | link signature | SnapPea file

`links.codes` says what a code is, `regina_names` has the rules for Regina's names, and
`notations` knows the names in tables and the signatures. The time is linear in the text's length.
"""

from __future__ import annotations

import re
from dataclasses import replace
from decimal import Decimal

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.links.planar import MAX_CROSSINGS
from heegaard_genus.inputs.notations import names, signatures
from heegaard_genus.inputs.notations.names import Name, Slopes
from heegaard_genus.inputs.notations.refusals import MAX_TETRAHEDRA

from .cursor import Cursor, Mistake
from .expressions import (
    BranchedCover,
    Brieskorn,
    Cable,
    Code,
    Dehydration,
    Expression,
    LinkSignature,
    Mirror,
    Montesinos,
    Signature,
    SnapPeaFile,
    Sum,
    Surgery,
    is_link,
)
from .regina_names import regina_name

MAX_DEPTH = 20  # of constructions and brackets inside one another
MAX_EXPONENTS = 20  # of a Brieskorn manifold
_MOST_ATOMS = MAX_TETRAHEDRA  # in one text; each summand takes a tetrahedron at least

# Each word that makes something of what follows it in brackets, with an example.
CONSTRUCTIONS = {
    "mirror": "mirror(3_1)",
    "Mirror": "Mirror(3_1)",
    "Cable": "Cable(2,7,3_1)",
    "BranchedCover": "BranchedCover(2,8_18)",
    "Montesinos": "Montesinos(2/5,1/3,-1/2)",
    "M": "M(1/3,1/3,1/2)",
    "K": "K(1/3,1/3,1/2)",
    "Sigma": "Sigma(2,3,7)",
    "Σ": "Σ(2,3,7)",
}
_CONSTRUCTION = re.compile(rf"(?P<word>{'|'.join(CONSTRUCTIONS)}) ?(?P<bracket>[(\[])")
_CLOSING = {"(": ")", "[": "]"}

_NUMBER = re.compile(r"[+-]?[0-9]+(?:\.[0-9]*)?")  # -3 or 5.0
_INSIDE_A_SLOPE = re.compile(r"[,/]|(?<=\s)")  # what parts the numbers of (5,2), (5/2) and (5 2)
_ENCODING = re.compile(r"[a-zA-Z0-9+-]++(\.[a-zA-Z0-9+-]++)?+_?+(?![\w^:+-])")  # cPcbbbiht
_SNAPPEA_FILE = re.compile(r"%[^#]*")
_MIRRORED_NAME = re.compile(r"m(?=[KL]?[0-9]+[an_^])")  # the m of m3_1 or mK11n34, but not of m004


def cleaned(text: str) -> str:
    """The text as the parser takes it, and as the positions of mistakes count in it."""
    return text.strip().replace("\N{MINUS SIGN}", "-")  # as copied from a paper


def parse(text: str) -> Expression:
    """The expression for a whole text. This raises Mistake, or InvalidManifold past a limit.

    >>> parse("Cable(2,7,T(2,3)*)")
    Cable(p=2, q=7, companion=Mirror(link=Code(text='T(2,3)')))
    """
    text = cleaned(text)
    if text.startswith("%"):  # its title may hold a #
        return SnapPeaFile(text)
    parser = _Parser(text)
    expression = parser.sum(depth=0)
    if parser.next_position() < len(text):
        parser.example = ""
        raise parser.mistake("a slope such as (5,1), '#' and a summand, or the end")
    return expression


def parsed(text: str) -> Expression | None:
    """The expression for a whole text, or None if it has none."""
    try:
        return parse(text)
    except (Mistake, InvalidManifold):
        return None


def parsed_name(text: str) -> Name | None:
    """The name in a table or the decorated signature, with any slopes, if the text is just that."""
    expression = parsed(text)
    return expression if isinstance(expression, Name) else None


def end_of_expression(text: str, start: int) -> int | None:
    """Where the expression ends that begins at this place of a longer text, if one does."""
    parser = _Parser(text.replace("\N{MINUS SIGN}", "-"), start)
    try:
        parser.sum(depth=0)
    except (Mistake, InvalidManifold):
        return None
    return parser.position


def _require_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InvalidManifold(f"too large: constructions may be nested at most {MAX_DEPTH} deep")


class _Parser(Cursor):
    """One method for each rule. `depth` counts the constructions round the place that is read."""

    _atoms = 0  # so far

    def sum(self, depth: int) -> Expression:
        summands = [self._term(depth)]
        while self.take_text("#"):
            summands.append(self._term(depth))
        return Sum(tuple(summands)) if len(summands) > 1 else summands[0]

    def _term(self, depth: int) -> Expression:
        expression = self._atom(depth)
        while True:
            if self.text.startswith("*", self.position):
                self.position += 1
                expression = Mirror(expression)
            elif slopes := self._slopes():
                expression = _filled(expression, slopes)
            else:
                return expression
            if not isinstance(expression, Name):
                depth += 1
                _require_depth(depth)

    def _slopes(self) -> Slopes:
        slopes = []
        while self.take_text("("):
            self.example = "4_1(5,1) or m125(1,2)(3,4), with one slope for each cusp"
            p = self.expect(_NUMBER, "a number")
            self.expect(_INSIDE_A_SLOPE, "',' and the slope's second number")
            q = self.expect(_NUMBER, "a number")
            self.expect_text(")")
            slopes.append((Decimal(p[0]), Decimal(q[0])))
            if len(slopes) > MAX_TETRAHEDRA:
                raise InvalidManifold(f"too large: there are more than {MAX_TETRAHEDRA:,} slopes")
        return slopes

    def _atom(self, depth: int) -> Expression:
        _require_depth(depth)
        self._atoms += 1
        if self._atoms > _MOST_ATOMS:
            raise InvalidManifold(f"too large: a text may have at most {_MOST_ATOMS:,} parts")
        start = self.position = self.next_position()

        # The commonest comes first. No name in a table is a word of any other notation.
        if names.begins_as_in_a_table(self.text, start) and (name := self._name()):
            return name
        if self.take_text("("):
            inside = self.sum(depth + 1)
            self.example = "(3_1#4_1)(0,1)"
            self.expect_text(")")
            return inside
        if code := codes.match_at(self.text, start):
            self.position = code.end()
            return Code(code[0])
        if (position := codes.breaking_point(self.text, start)) is not None:
            example = "PD[X[1,5,2,4],…], DT[4,6,2], Braid[1,1,1], T(3,5) or P(-2,3,7)"
            raise Mistake(position, "integers in matching brackets", example)
        if construction := self.take(_CONSTRUCTION):
            return self._construction(construction["word"], construction["bracket"], depth + 1)
        if file := self.take(_SNAPPEA_FILE):
            return SnapPeaFile(file[0].strip())
        found = regina_name(self) or self._encoding() or self._name() or self._mirrored_name()
        if found is None:
            raise Mistake(start)
        return found

    def _name(self) -> Name | None:
        name = names.name_at(self.text, self.position)
        if name is not None:
            self.position += len(name.written)
        return name

    def _mirrored_name(self) -> Mirror | None:
        name = self._name() if self.take(_MIRRORED_NAME) else None
        return Mirror(name) if name and is_link(name) else None

    def _encoding(self) -> Expression | None:
        """Read a word that encodes a triangulation or a diagram. They overlap, so order matters."""
        match = self.peek(_ENCODING)
        if match is None:
            return None
        word = match[0]
        signature = word.removesuffix("_")  # with which SnapPy ends that of a closed manifold
        found: Expression
        if signatures.decode(signature) is not None:
            found = Signature(signature)
        elif signatures.rehydrate(word) is not None:
            found = Dehydration(word)
        elif codes.from_signature(word) is not None:
            found = LinkSignature(word)
        else:
            return None
        self.position = match.end()
        return found

    def _construction(self, word: str, bracket: str, depth: int) -> Expression:
        """Read the rest of a construction, after its word and its opening bracket."""
        self.example = CONSTRUCTIONS[word]
        found: Expression
        if word == "Cable":
            p, q = self.pair()
            self.expect_text(",")
            found = Cable(p, q, self.sum(depth))
        elif word == "BranchedCover":
            degree = self.integer()
            self.expect_text(",")
            found = BranchedCover(degree, self.sum(depth))
        elif word in ("Sigma", "Σ"):
            found = Brieskorn(self.separated(self.integer, MAX_EXPONENTS, "exponents"))
        elif word in ("mirror", "Mirror"):
            found = Mirror(self.sum(depth))
        else:
            start = self.position
            found = Montesinos(self.separated(self._fraction, MAX_CROSSINGS, "tangles"))
            if word != "Montesinos" and "/" not in self.text[start : self.position]:
                raise self.mistake("'/' and a denominator")  # people write M(5,1) for a filling
        self.example = CONSTRUCTIONS[word]
        self.expect_text(_CLOSING[bracket])
        return found

    def _fraction(self) -> tuple[int, int]:
        numerator = self.integer()
        return numerator, self.integer() if self.take_text("/") else 1


def _filled(expression: Expression, slopes: Slopes) -> Expression:
    """The expression with these slopes after it."""
    if isinstance(expression, Signature) and "." not in expression.text:
        expression = Name(expression.text, expression.text)  # SnapPy chooses a basis for it
    if isinstance(expression, Name) and not expression.slopes:
        return replace(expression, slopes=slopes)
    return Surgery(expression, slopes)
