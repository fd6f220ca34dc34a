"""What a verdict on patches takes for granted, in words for its scope."""

from model.growth.analysis import Analysis
from proofs.verdict import counted


def too_narrow(analysis: Analysis, size: int) -> str:
    """Why a square of this side is no patch of the system's tube, if it is none."""
    if (rows := analysis.system.options.tube_rows) and rows < 2 * size:
        return f"a {size}x{size} patch would meet itself round a tube of {rows} rows"
    return ""


def premises(analysis: Analysis, *, inputs: bool, interior: bool) -> str:
    """A clause for each premise in use that is chosen or observed, and not proved."""
    system, clauses = analysis.system, []
    if interior and all(tile.role for tile in system.tiles):
        clauses.append("interior types are those that the set marks so")
    elif interior:
        unmarked = "unmarked types count as" if any(tile.role for tile in system.tiles) else "types count as"
        clauses.append(f"{unmarked} interior if all four glues bind, none alone")
    if inputs and analysis.inputs.observed is not None:
        clauses.append(f"input sides are as observed at {counted(analysis.inputs.observed, 'site')} from the seed on")
    if system.doubles:
        clauses.append("a double tile is whole unless the border cuts it, and its joint is no glue")
    if system.strengths.wrong_pairs:
        clauses.append("a wrong pair that binds a little is a mismatch")
    return "".join(f"; {clause}" for clause in clauses)
