"""Sahu and Reif's 256 Boolean arrays."""

from itertools import product

from model import limits
from model.schemes.recursive import Draft, generated
from model.tiles.system import Sides, TileSystem

# An operator's number is its truth table: bit 2V + H holds its value on V and H.
OPERATORS = (
    "0", "nor", "H and not V", "not V", "V and not H", "not H", "xor", "nand",
    "and", "xnor", "H", "H or not V", "V", "V or not H", "or", "1",
)  # fmt: skip


def boolean_array(op1: int, op2: int) -> TileSystem:
    """The array whose tiles show and pass north `V op1 H`, and pass east `V op2 H`. Both axes supply 1s.

    An operator is its truth table, 0 to 15: bit 2V + H holds its value. So xor is 6, and `and` is 8.

    >>> boolean_array(6, 8)
    <TileSystem 'array-6-8' (as-is): 7 tile types>
    """
    for operator in (op1, op2):
        limits.require_between("a Boolean operator", operator, 0, 15)
    drafts: list[Draft] = [
        (Sides("y", "x", "", ""), "1", None, True, True, False),
        (Sides("1", "x", "", "x"), "1", None, True, False, False),
        (Sides("y", "1", "y", ""), "1", None, False, True, False),
    ]
    for v, h in product((0, 1), repeat=2):
        north, east = (str(operator >> (2 * v + h) & 1) for operator in (op1, op2))
        drafts.append((Sides(north, east, str(v), str(h)), north, None, False, False, True))
    return generated(f"array-{op1}-{op2}", "as-is", drafts)
