"""Which sites of a finished run had no wrong tile to build on, and which lie open to the solution."""

from typing import Any

from sim.kernel.machine.compiled import kernel


@kernel
def mark_exposed(order: Any, inputs: Any, right: Any, neighbours: Any, exposed: Any) -> None:
    """Leave `exposed` set at the sites whose every ancestor in error-free growth is `right`."""
    for site in order:
        for side in range(4):
            if inputs[site] >> side & 1:
                exposed[site] &= exposed[neighbours[site, side]] & right[neighbours[site, side]]


@kernel
def mark_open(empty: Any, neighbours: Any, found: Any, queue: Any) -> None:
    """Set `found` at the empty sites from which a path of empty ones leads to a wall."""
    head = tail = 0
    for site in range(len(empty)):
        if empty[site] and (neighbours[site, 0] | neighbours[site, 1] | neighbours[site, 2] | neighbours[site, 3]) < 0:
            found[site], queue[tail], tail = True, site, tail + 1
    while head < tail:
        for side in range(4):
            beside = neighbours[queue[head], side]
            if beside >= 0 and empty[beside] and not found[beside]:
                found[beside], queue[tail], tail = True, beside, tail + 1
        head += 1
