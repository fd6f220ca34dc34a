"""The limit on a search."""

from proofs.smt.solver import Deadline


class CutShortError(Exception):
    """A search ran out of steps or of time."""


class Effort:
    """Counts the steps of a search. A limit in steps, unlike one in seconds, gives every machine the same answer."""

    def __init__(self, deadline: Deadline, limit: int) -> None:
        self.deadline, self.limit, self.steps = deadline, limit, 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if not self.deadline.left:
            raise CutShortError(self.deadline.reason)
        if self.steps > self.limit:
            raise CutShortError(f"the search passed its limit of {self.limit:,} steps")
