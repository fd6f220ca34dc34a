"""From the words of an expression to its tree. Every refusal points at its place in the text."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from model import limits
from model.errors import InputError, excerpt
from model.patterns.terms import Offset, Term, cell_name, number, small, walk
from model.patterns.tokens import Token, tokens

_COMPARISONS = ("==", "=", "!=", "<", "<=", ">", ">=")
# The operators of each level of precedence, the loosest first. `not` comes just before the comparisons.
_LEVELS = (("or",), ("|",), ("xor",), ("and",), ("&",), _COMPARISONS, ("+", "-", "mod"), ("*", "/", "//", "%"))
_COMPARE, _SUM, _PRODUCT = 5, 6, 7
_SAME_AS = {"=": "==", "/": "//", "%": "mod"}
_CLOSING = {"(": ")", "[": "]"}
# The comparisons of a coordinate with a number that ask only whether it is 0.
_AXIS_TESTS = {(name, 0) for name in ("==", "!=", "<", "<=", ">", ">=")} | {("<", 1), (">=", 1)}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_EXAMPLE = "write like (P(x-1,y) + P(x,y-1)) mod 2"
_UNDEFINED = Term("undefined")
_Parsed = TypeVar("_Parsed")


def require_earlier(offset: Offset) -> None:
    """Refuse a cell that is not yet placed when P(x,y) is, or that lies too far back."""
    dx, dy = offset
    if dx > 0 or dy > 0 or dx == dy == 0:
        where = "lies to the east" if dx > 0 else "lies to the north" if dy > 0 else "is the cell being defined"
        raise InputError(f"{cell_name(offset)} {where}", "a rule reads only cells to the south and west")
    if -min(offset) >= limits.WINDOW_SIDE:
        cause = f"{excerpt(cell_name(offset))} needs a window wider than the limit of {limits.WINDOW_SIDE}"
        raise InputError(cause, "read nearer cells")


def too_deep() -> InputError:
    """The error for an expression with too many brackets inside one another."""
    cause = f"the expression is nested deeper than the limit of {limits.EXPRESSION_DEPTH}"
    return InputError(cause, "flatten it, or use a lookup table")


def _reduced(term: Term, modulus: Term) -> Term:
    return Term("arithmetic", (term, modulus), ("mod",))


def _is_coordinate(term: Term) -> bool:
    """Whether a term is made of x and y in such a way that it is 0 or not as they are."""
    return all(
        part.kind in ("position", "min", "max") or (part.kind == "arithmetic" and set(part.detail) <= {"+", "*"})
        for part in walk(term)
    )


def _is_axis_test(parts: list[Term], names: list[str]) -> bool:
    if set(names) == {"=="} and number(0) in parts:
        return all(part == number(0) or _is_coordinate(part) for part in parts)
    return all(
        (_is_coordinate(left) and right.kind == "number" and (name, right.detail) in _AXIS_TESTS)
        or (_is_coordinate(right) and left.kind == "number" and (_MIRRORED.get(name, name), left.detail) in _AXIS_TESTS)
        for left, name, right in zip(parts, names, parts[1:], strict=False)
    )


class Parser:
    """Recursive descent. The text may use the symbols in `names`; on the x `axis` it may write 0 for y, and so on."""

    def __init__(self, text: str, names: Mapping[str, int], axis: str) -> None:
        self.text, self.names, self.axis = text, names, axis
        self.tokens = tokens(text, names)
        self.at = self.depth = 0
        self.pattern = {"p"}  # what the pattern is called
        self.coordinates = [{"x", "i"}, {"y", "j"}]
        self.positions: list[int] = []  # where x or y stands outside a cell, and no test of an axis accounts for it

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].word.lower() if self.at + ahead < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        word = self.peek()
        self.at += word in wanted
        return word if word in wanted else ""

    def expect(self, wanted: str, mend: str = _EXAMPLE) -> None:
        if not self.take(wanted):
            raise self.unexpected(repr(wanted), mend)

    def error(self, cause: str, mend: str, first: int | None = None, last: int | None = None) -> InputError:
        """An error at the words from `first` to `last`; by default at the next."""
        first = self.at if first is None else first
        end = len(self.text.rstrip())
        words = self.tokens[first : (first if last is None else last) + 1] or [Token("", end, end + 1)]
        return InputError(cause, mend, text=self.text, span=(words[0].start, words[-1].end))

    def unexpected(self, wanted: str, mend: str = _EXAMPLE) -> InputError:
        found = "the end"
        if self.peek():
            found = excerpt(self.text[self.tokens[self.at].start : self.tokens[self.at].end])
        mend = {"~": "write not", "?": "write a if c else b"}.get(self.peek(), mend)
        return self.error(f"expected {wanted} but found {found}", mend)

    def nested(self, level: Callable[..., _Parsed], *arguments: int) -> _Parsed:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise too_deep()
        term = level(*arguments)
        self.depth -= 1
        return term

    def whole(self) -> Term:
        self.head()
        term = self.expression()
        self.take(".", ";", ",")
        if self.peek() in (")", "]"):
            raise self.error("this bracket was never opened", "remove it, or add its partner")
        if self.peek():
            raise self.unexpected("an operator")
        if self.positions:
            name = self.tokens[self.positions[0]].word
            cause = f"a tile cannot know its position, so {name!r} stands only inside P(...) or in a test for 0"
            raise self.error(cause, "for a repeating axis give a list, such as x_axis = [1, 0]", self.positions[0])
        return term

    def head(self) -> None:
        """Pass over `P(x,y) =`, which may give the pattern and its coordinates other names."""
        name, opening, x, comma, y, closing, equals = map(self.peek, range(7))
        if (comma, closing) != (",", _CLOSING.get(opening)) or equals not in ("=", "==") or name in ("min", "max"):
            return
        named = [word for word, axis in ((x, "y"), (y, "x")) if (word, self.axis) != ("0", axis)]
        if not all(word.isidentifier() for word in (name, *named)):
            return
        if x == y or x in self.coordinates[1] or y in self.coordinates[0]:
            raise self.error("the first coordinate runs east and the second north", "write P(x,y)", 2, 4)
        self.pattern.add(name.removesuffix("_"))
        for known, word in zip(self.coordinates, (x, y), strict=True):
            known.update({word} & set(named))
        self.at = 7

    def expression(self) -> Term:
        term, modulus = self.cases()
        return _reduced(term, modulus) if modulus else term

    def cases(self) -> tuple[Term, Term | None]:
        """`a if c else b`, or `a if c; b otherwise`; and the modulus of a trailing `(mod n)`, which reduces it all."""
        then, modulus = _UNDEFINED if self.take("⊥") else self.level(0), self.modulus()
        if self.peek() == "," and self.peek(1) in ("if", "when", "for", "otherwise"):
            self.at += 1
        if not self.take("if", "when", "for"):
            if self.take("otherwise") and modulus:
                return _reduced(then, modulus), None
            return then, modulus
        then, condition = _reduced(then, modulus) if modulus else then, self.level(0)
        if self.peek() in ("", ".") or (self.peek() == ";" and not self.peek(1)):
            return Term("if", (then, condition, _UNDEFINED)), None
        if self.take(";", ","):
            self.take(";")
            self.take("and", "else")
        else:
            self.expect("else", "write a if c else b")
        otherwise, modulus = self.nested(self.cases)
        return Term("if", (then, condition, otherwise)), modulus

    def modulus(self) -> Term | None:
        if self.take("pmod"):
            return self.nested(self.atom)
        if (self.peek(), self.peek(1)) != ("(", "mod"):
            return None
        self.at += 2
        term = self.nested(self.level, _PRODUCT)
        self.expect(")", "write like (mod 3)")
        if any(self.peek() in operators for operators in _LEVELS[_SUM:]):
            raise self.error("(mod n) reduces all that comes before it, so it stands last", "add brackets")
        return term

    def level(self, level: int) -> Term:
        """Operands with the operators of one level between them."""
        if level == _COMPARE and self.take("not"):
            return Term("not", (self.nested(self.level, level),))
        parts, names, starts, positions = list[Term](), list[str](), list[int](), len(self.positions)
        while True:
            starts.append(self.at)
            parts.append(self.signed() if level == _PRODUCT else self.level(level + 1))
            if name := self.take(*_LEVELS[level]):
                names.append(_SAME_AS.get(name, name))
            elif level == _PRODUCT and self.factor_follows():
                if names[-1:] in (["//"], ["mod"]):
                    raise self.error("this factor could belong to the divisor or not", "add brackets")
                names.append("*")
            else:
                break
        if not names:
            return parts[0]
        if names[0] in ("and", "or"):
            return Term(names[0], tuple(parts))
        if level != _COMPARE:
            self.require_one_reading(parts, names, starts, level)
            return Term("arithmetic", tuple(parts), tuple(names))
        if _is_axis_test(parts, names):
            del self.positions[positions:]
        elif names in (["=="], ["!="]) and (modulus := self.modulus()):
            parts = [_reduced(part, modulus) for part in parts]
        return Term("comparison", tuple(parts), tuple(names))

    def factor_follows(self) -> bool:
        """Whether a product goes on without its sign, as in 2P(x-1,y)."""
        if self.peek() == "(":
            return self.peek(1) != "mod"
        return self.peek().removesuffix("_") in (*self.pattern, "min", "max") and self.peek(1) in _CLOSING

    def require_one_reading(self, parts: list[Term], names: list[str], starts: list[int], level: int) -> None:
        if level == _SUM:  # as in print, `a + b mod 2` reduces the whole sum
            mods = [index for index, name in enumerate(names) if name == "mod"]
            if mods and mods[-1] - mods[0] >= len(mods):
                cause = "`a mod m + b mod n` can be read in two ways"
                raise self.error(cause, "add brackets", starts[mods[-1] + 1] - 1)
        elif names[0] in ("&", "|"):  # languages differ on whether these bind more tightly than == and not
            ends = [start - 1 for start in starts[1:]] + [self.at]
            bare = ["" if self.bracketed(*span) else part.kind for part, *span in zip(parts, starts, ends, strict=True)]
            negated = any(self.tokens[start].word.lower() == "not" for start in starts[:-1])
            if negated or ("comparison" in bare and not all(p.kind in ("comparison", "not") for p in parts)):
                word = "and" if names[0] == "&" else "or"
                raise self.error(
                    f"{names[0]!r} can be read in two ways here", f"add brackets, or write {word}", ends[0]
                )

    def bracketed(self, first: int, end: int) -> bool:
        """Whether one pair of brackets holds all of these words."""
        depth = 0
        for token in self.tokens[first : end - 1]:
            depth += (token.word in "([") - (token.word in ")]")
            if not depth:
                return False
        return True

    def signed(self) -> Term:
        if sign := self.take("-", "+", "!"):
            term = self.nested(self.signed)
            return term if sign == "+" else Term("negative" if sign == "-" else "not", (term,))
        base = self.atom()
        if not (sign := self.take("**", "^")):
            return base
        braced = self.peek() == "(" and self.text[self.tokens[self.at].start] == "{"
        if sign == "^" and not braced and (not self.peek().isdecimal() or self.peek() in ("0", "1")):
            raise self.error("'^' could be a power or an exclusive or here", "write ** or xor", self.at - 1)
        return Term("power", (base, self.nested(self.signed)))

    def atom(self) -> Term:
        first = self.at
        if opening := self.take(*_CLOSING):
            term = self.nested(self.expression)
            self.close(opening, first)
            return term
        if self.peek() == "p" or (self.peek().removesuffix("_") in self.pattern and self.peek(1) in _CLOSING):
            return self.cell()
        if name := self.take("min", "max"):
            self.expect("(", f"write {name}(a, b)")
            parts = [self.nested(self.expression)]
            while self.take(","):
                parts.append(self.nested(self.expression))
            self.close("(", first + 1)
            return Term(name, tuple(parts))
        return self.name() if self.peek().isidentifier() else number(self.number("a whole number or a cell"))

    def close(self, opening: str, first: int) -> None:
        if not self.peek():
            raise self.error("this bracket is never closed", f"add {_CLOSING[opening]}", first)
        if not self.take(_CLOSING[opening]):
            raise self.unexpected(f"an operator or {_CLOSING[opening]!r}")

    def name(self) -> Term:
        name, word = self.tokens[self.at].word, self.peek()
        if name in self.names and word not in ("x", "y"):
            self.at += 1
            return Term("symbol", detail=(self.names[name], name))
        for which, known in enumerate(self.coordinates):
            if word in known:
                self.positions.append(self.at)
                self.at += 1
                if self.peek() == "," and self.peek(1) in self.coordinates[1 - which] and self.peek(2) in (">", ">="):
                    self.at += 2  # x,y > 0
                    return Term("min", (Term("position", detail=0), Term("position", detail=1)))
                return Term("position", detail=which)
        mend = "use cells such as P(x-1,y), min, max" + (" and the rule's symbols" if self.names else "")
        if word in ("mod", "and", "or", "xor", "if", "else", "not"):
            raise self.unexpected("a whole number or a cell", "add brackets" if word == "not" else _EXAMPLE)
        if self.peek(1) in _CLOSING and len(name) == 1:
            mend = f"write P, or begin with {name}(x,y) ="
        raise self.error(f"unknown name {excerpt(name)}", mend)

    def number(self, wanted: str) -> int:
        word = self.peek()
        if not (word.isascii() and word.isdigit()):
            raise self.unexpected(wanted)
        self.at += 1
        return small(int(word.lstrip("0")[: limits.INTEGER_BITS] or 0))

    def cell(self) -> Term:
        first, mend = self.at, "write a cell like P(x-1,y)"
        self.at += 1
        if not (opening := self.take(*_CLOSING)):
            raise self.unexpected("'('", mend)
        dx = self.coordinate(0)
        if (opening, self.peek(), self.peek(1)) == ("[", "]", "["):
            self.at += 2
        else:
            self.expect(",", mend)
        dy = self.coordinate(1)
        self.expect(_CLOSING[opening], mend)
        try:
            require_earlier((dx, dy))
        except InputError as error:
            raise self.error(error.cause, error.mend, first, self.at - 1) from None
        return Term("cell", detail=(dx, dy))

    def coordinate(self, which: int) -> int:
        name = "xy"[which]
        if self.axis not in ("", name) and self.take("0"):
            return 0
        if not self.take(*self.coordinates[which]):
            swapped = self.peek() in self.coordinates[1 - which]
            raise self.unexpected(
                repr(name), ("x comes first, as in" if swapped else "write a cell like") + " P(x-1,y)"
            )
        sign = self.take("-", "+")
        return self.number("a whole number") * (-1 if sign == "-" else 1) if sign else 0
