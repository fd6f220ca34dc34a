"""The words of an expression. Typeset signs and LaTeX become plain ones, and each keeps its place in the text."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from model import limits
from model.errors import InputError, excerpt


class Token(NamedTuple):
    """A word in its plain spelling, and the part of the text that it came from."""

    word: str
    start: int
    end: int


_WORD = re.compile(
    r"\\(?:begin|end)\s*\{[a-z]*\*?\}|\\[A-Za-z]+|\\."
    # What is left of \bmod, \times, \text and \right in a string of Python or TOML that took them for escapes.
    r"|\x08mod|\times\b|\text(?=\{)|\right(?=[)\]])"
    r"|[0-9]+(?:\.[0-9]+)?|[^\W\d²³][^\W²³]*|\*\*|//|&&|\|\||[<>=!:]=|\S",
    re.DOTALL,
)
_ESCAPED = {"\x08": r"\b", "\t": r"\t", "\r": r"\r"}
_SPELLINGS = {
    "-": "− – ‐ ‑",
    "*": r"× · ⋅ ∗ \cdot \times \ast",
    "<=": r"≤ \le \leq",
    ">=": r"≥ \ge \geq",
    "!=": r"≠ \ne \neq",
    "=": r"≡ := \equiv",
    "xor": r"⊕ ⊻ \oplus \veebar",
    "and": r"&& ∧ \land \wedge",
    "or": r"|| ∨ \lor \vee",
    "!": r"¬ \neg \lnot",
    "mod": r"\mod \bmod",
    "%": r"\%",
    "&": r"\&",
    "min": r"\min",
    "max": r"\max",
    "⊥": r"\bot",
    ";": "\\\\",
    "pmod": r"\pmod",
}
_PLAIN = {spelling: word for word, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_LAYOUT = re.compile(r"\$|\u200b|\\(?:[\s!,;:()\[\]]|left|right|[bB]igg?[lr]?|q?quad|displaystyle|(?:begin|end)\W.*)")
_FONT = re.compile(r"\\(?:text(?:rm|it|bf)?|math(?:rm|it|bf|sf|cal|bb)|operatorname|mbox)")


def tokens(text: str, names: Container[str] = ()) -> list[Token]:
    r"""The words of `text`. `names` are the rule's symbols, which are never taken apart.

    >>> [token.word for token in tokens(r"$2 \cdot a \text{\,-} 1\!\bmod 3$")]
    ['2', '*', 'a', '-', '1', 'mod', '3']
    """
    found = []
    for token in _plain(text, names):
        found.append(token)
        if len(found) > limits.EXPRESSION_TOKENS:
            cause = f"the expression is longer than the limit of {limits.EXPRESSION_TOKENS:,} tokens"
            raise InputError(cause, "use a lookup table")
    return found


def _plain(text: str, names: Container[str]) -> Iterator[Token]:
    latex, cases = "\\" in text, False
    braces: list[bool] = []  # for each open brace, whether it is a bracket and not merely the reach of a font
    after_font = False
    for match in _WORD.finditer(text):
        word, (start, end) = match[0], match.span()
        if word in names and word.isidentifier():
            yield Token(word, start, end)
            continue
        if len(word) > 1 and word[0] in _ESCAPED:
            word = _ESCAPED[word[0]] + word[1:]
        if word.endswith("cases}"):
            cases = word.startswith(r"\begin")
        if word == "{":
            braces.append(not after_font)
        after_font = bool(_FONT.fullmatch(word))
        if word in ("{", "}"):
            if not braces or (braces[-1] if word == "{" else braces.pop()):
                yield Token("(" if word == "{" else ")", start, end)
        elif after_font or _LAYOUT.fullmatch(word) or (word == "~" and latex) or (word == "&" and cases):
            continue
        elif word in ("²", "³"):
            yield from (Token("**", start, end), Token("2" if word == "²" else "3", start, end))
        elif joined := re.fullmatch(r"(mod)([0-9]+)", word, re.IGNORECASE):
            yield from (Token("mod", start, start + 3), Token(joined[2], start + 3, end))
        elif re.fullmatch(r"\\[A-Z]", word):  # the paper names its patterns \S, \C and \W
            yield Token("P", start, end)
        elif word[0] == "\\" and len(word) > 1 and word not in _PLAIN:
            mend = r"the commands include \mod, \bmod, \pmod, \oplus, \cdot, \land, \lor and \neg"
            raise InputError(f"unknown LaTeX command {excerpt(word[1:])}", mend, text=text, span=(start, end))
        else:
            yield Token(_PLAIN.get(word, word), start, end)
