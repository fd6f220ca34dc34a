"""The results under the names that the paper gives them, and the patch of its forcing theorem."""

from typing import NamedTuple


class Title(NamedTuple):
    """A result. The checks that prove it have names that begin with `prefix`."""

    prefix: str
    name: str
    statement: str


TITLES = (
    Title(
        "theorem-1.", "Theorem 1", "The plain set (Construction 1) grows the pattern, with one type for each window."
    ),
    Title("lemma-1.", "Lemma 1", "The resilient set grows the same pattern, with as many tile types."),
    Title("lemma-2.", "Lemma 2", "Where u matches v and w, the glues that v and w show agree."),
    Title("forcing.", "Theorem 4", "A mismatch on a tile's south or west side forces another in its full 3x3 patch."),
    Title(
        "widening-",
        "Widening theorem",
        "On a window that is at least 3x3, holds the rule's and is larger, and whose sub-windows obey the rule, "
        "a fault needs three mismatches. This is not in the paper.",
    ),
    Title("distance.", "Distance theorem", "Such tiles have an error distance of at least 3, from radius 2 up."),
    Title("checker.", "Checker theorem", "What the checker of a certificate accepts is true."),
)
BY_COQ = "coq"  # how the name of a check ends if Coq made it. The last two results have no other.
MAIN_THEOREM = (
    "Theorem 2, the paper's Main Theorem, follows from Lemma 1, Theorem 4 and Theorem 3. That last one, by Sahu and "
    "Reif, turns a forced mismatch into the rate ε^2 in the independent error model; it is cited, and not checked here."
)

PATCH = ("rsx", "wtq", "uvp")  # north up


class ForcingCase(NamedTuple):
    """An edge is named by its two tiles, the southern or western first."""

    name: str
    first: str  # the edge that mismatches
    others: tuple[str, ...]  # one of these must then mismatch too


FORCING_CASES = (
    ForcingCase("Case 1", "vt", ("uv", "uw", "wt", "tq", "pq", "vp")),
    ForcingCase("Case 2", "wt", ("uv", "uw", "vt", "ts", "rs", "wr")),
)


def title_of(check: str) -> Title | None:
    """The result that a check is a part of.

    >>> title_of("forcing.case-1a").name
    'Theorem 4'
    """
    return next((title for title in TITLES if check.startswith(title.prefix)), None)
