"""The paper's operations on tuples, as an algebra that is concrete here and symbolic in the prover."""

from typing import Any, Protocol


class Algebra(Protocol):
    """What a construction may do with tuples. A block is a tuple of rows, the southmost first.

    >>> CONCRETE.deep_shift(((1, 2), (3, 4)), (5, 6))
    ((2, 5), (4, 6))
    """

    def shift(self, items: Any, last: Any) -> Any:
        """Shift-insert: drop the first item and add `last` at the end."""

    def deep_shift(self, block: Any, column: Any) -> Any:
        """Deep-shift-insert: shift each row, inserting its item of `column`."""

    def append(self, items: Any, last: Any) -> Any:
        """Concatenate one item."""

    def split(self, block: Any) -> tuple[Any, Any]:
        """The block without its last column, and that column."""

    def choose(self, condition: Any, then: Any, otherwise: Any) -> Any:
        """One of two numbers, by a condition."""


class Concrete:
    """The algebra of Python tuples."""

    def shift(self, items: tuple, last: Any) -> tuple:
        return (*items[1:], last)

    def deep_shift(self, block: tuple, column: tuple) -> tuple:
        return tuple(map(self.shift, block, column))

    def append(self, items: tuple, last: Any) -> tuple:
        return (*items, last)

    def split(self, block: tuple) -> tuple[tuple, tuple]:
        return tuple([row[:-1] for row in block]), tuple([row[-1] for row in block])

    def choose(self, condition: bool, then: int, otherwise: int) -> int:
        return then if condition else otherwise


CONCRETE = Concrete()
