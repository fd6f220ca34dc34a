"""Which part of a large assembly to draw."""

from dataclasses import replace

from model.growth.sequence import filled_box
from model.tiles.assembly import Assembly
from model.tiles.system import Site


def cropped(assembly: Assembly, site: Site | None, radius: int) -> tuple[Assembly, str]:
    """The assembly if it fits the radius, else the part round `site`, with a note that says so.

    With no site, the part is round the first mismatch, or failing that round the seed.
    """
    box = assembly.box
    if max(box.width, box.height) <= 2 * radius + 1:
        if not assembly.canvas:
            return assembly, ""
        flat = replace(assembly, canvas=None)
        across = len(assembly.mismatches()) - len(flat.mismatches())
        return flat, f"A {assembly.canvas}, cut open" + (f"; mismatches across the cut: {across:,}." if across else ".")
    mismatches = assembly.mismatches()
    x, y = site or (mismatches[0][0] if mismatches else assembly.system.seed[0][:2])
    # Near an edge the window slides inwards, and so shows as much as it would elsewhere.
    centre = _inwards(x, box.x, box.width, radius), _inwards(y, box.y, box.height, radius)
    part = assembly.around(centre, radius)
    fold = assembly.surface.fold  # the part may show one edge of a narrow tube more than once
    hidden = len(mismatches) - len({(fold(*first), first[0] == second[0]) for first, second in part.mismatches()})
    note = f"Part of a {assembly.canvas}, unrolled" if assembly.canvas else f"Part of {box.width}x{box.height} sites"
    return part, note + (f"; mismatches not shown: {hidden:,}." if hidden else ".")


def trimmed(assembly: Assembly) -> Assembly:
    """Less its empty border, in which a small finite shape would be a speck."""
    if not assembly.tile_count:
        return assembly
    box = filled_box(assembly)
    column, row = box.x - assembly.origin[0], box.y - assembly.origin[1]
    grid = assembly.grid[row : row + box.height, column : column + box.width]
    return Assembly(assembly.system, grid, (box.x, box.y))


def _inwards(position: int, start: int, length: int, radius: int) -> int:
    if length <= 2 * radius:
        return start + length // 2
    return min(max(position, start + radius), start + length - 1 - radius)
