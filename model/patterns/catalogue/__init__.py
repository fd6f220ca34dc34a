"""The rules that ship with the package. Each is an ordinary rule file in this folder."""

from pathlib import Path

PAPER = ("triangle", "carpet", "w")
_FOLDER = Path(__file__).parent


def names() -> list[str]:
    """The names of the shipped rules, the paper's three first."""
    return [*PAPER, *sorted({file.stem for file in _FOLDER.glob("*.toml")} - set(PAPER))]


def path(name: str) -> Path:
    """The file of a shipped rule."""
    return _FOLDER / f"{name}.toml"
