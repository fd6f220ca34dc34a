"""The rules and the tile sets that ship with the package. Each is an ordinary file in this folder."""

from pathlib import Path

PAPER = ("triangle", "carpet", "w")
_FOLDER = Path(__file__).parent


def names() -> list[str]:
    """The names of the shipped rules, the paper's three first."""
    return [*PAPER, *sorted({file.stem for file in _FOLDER.glob("*.toml")} - set(PAPER))]


def tile_sets() -> list[str]:
    """The names of the shipped tile sets."""
    return sorted(file.stem for file in _FOLDER.glob("*.yaml"))


def path(name: str) -> Path:
    """The file of a shipped rule or tile set."""
    return _FOLDER / f"{name}.{'yaml' if name in tile_sets() else 'toml'}"
