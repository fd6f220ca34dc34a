"""All that keeps a search from being a proof. This one record decides its status and words its scope."""

from dataclasses import dataclass, field

from proofs.verdict import Status


@dataclass
class Limits:
    """Each clause is kept once, in the order in which it was met."""

    lower: dict[str, None] = field(default_factory=dict)  # why a lower path may have been missed
    upper: dict[str, None] = field(default_factory=dict)  # why the path that was found may not do what it seems to
    stopped: str = ""  # why the search ended before it had its answer

    def may_miss(self, clause: str) -> None:
        self.lower[clause] = None

    def may_not_last(self, clause: str) -> None:
        self.upper[clause] = None

    @property
    def status(self) -> Status:
        if self.stopped:
            return Status.UNKNOWN
        return Status.CHECKED if self.lower or self.upper else Status.PROVED

    def scope(self, where: str) -> str:
        """`where` says from which assemblies the paths start."""
        paths = "paths" if self.lower or self.stopped else "every path"
        return "; ".join([f"{paths} of attachments and detachments {where}", *self.lower, *self.upper])
