"""Which sites of a finished run had no wrong tile to build on."""

from typing import Any

from sim.kernel.machine.compiled import kernel


@kernel
def mark_exposed(order: Any, inputs: Any, right: Any, neighbours: Any, exposed: Any) -> None:
    """Leave `exposed` set at the sites whose every ancestor in error-free growth is `right`."""
    for site in order:
        for side in range(4):
            if inputs[site] >> side & 1:
                exposed[site] &= exposed[neighbours[site, side]] & right[neighbours[site, side]]
