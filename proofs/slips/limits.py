"""All that keeps a search from being a proof. This one record decides its status and words its scope."""

from dataclasses import dataclass, field

from proofs.verdict import Status


@dataclass
class Limits:
    """The clauses are in the order in which they were met."""

    may_miss: list[str] = field(default_factory=list)  # why a lower path may have been missed
    may_not_last: list[str] = field(default_factory=list)  # why the path that was found may not do what it seems to
    stopped: str = ""  # why the search ended before it had its answer

    @property
    def status(self) -> Status:
        if self.stopped:
            return Status.UNKNOWN
        return Status.CHECKED if self.may_miss or self.may_not_last else Status.PROVED

    def scope(self, where: str) -> str:
        """`where` says from which assemblies the paths start."""
        paths = "paths" if self.may_miss or self.stopped else "every path"
        return "; ".join([f"{paths} of attachments and detachments {where}", *self.may_miss, *self.may_not_last])
