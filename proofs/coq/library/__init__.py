"""The Coq sources. A referee reads Definitions.v and Theorems.v."""

from importlib import resources

# Each file needs only those before it. Every certificate takes the first group, and one of the others only at need.
CHECKERS = ("Definitions", "Windows", "Patterns", "Quadrant", "Lookup", "GrowthChecker", "ForcingChecker")
SUBSTITUTION = ("SubstitutionChecker",)
SEARCH = ("DistanceChecker",)
WIDENING = ("Glues", "Agreement", "Widening", "WideningChecker")
ALL = (*CHECKERS, *SUBSTITUTION, *SEARCH, *WIDENING, "Growth", "Forcing", "Theorems", "Examples")


def text(name: str) -> str:
    """A file of this folder."""
    return (resources.files(__name__) / name).read_text("utf-8")


def sources(modules: tuple[str, ...] = ALL) -> dict[str, str]:
    """The text of these modules, in order, under their file names."""
    return {f"{module}.v": text(f"{module}.v") for module in modules}
