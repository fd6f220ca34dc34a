"""What a tile system does, worked out once for the checkers, the simulator and the exporters."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from model import limits
from model.growth.inputs import Corner, Inputs, from_one_corner, observed_inputs
from model.growth.kinds import Finite, Kind, Open, Periodic, Quadrant
from model.growth.lattice import Lattice, tube_under
from model.growth.rectilinear import NotRectilinearError, Rectilinear, rectilinear
from model.growth.reference import Reference
from model.growth.repeats import Repeat, follow
from model.growth.room import Room
from model.growth.sequence import Growth, as_canvas, grow, seed_box
from model.growth.survey import Survey, survey
from model.tiles.binding import Binding, binding_of
from model.tiles.canvases import Box, Canvas, Tube
from model.tiles.system import TileSystem

NEAR = 48  # how far from the seed growth is followed to place a small canvas
FAR, FAR_SITES = 512, 150_000  # and how far for a large one, to see its inputs, and to see whether it ends
_KEPT_SITES = 300_000  # of earlier growths, beside the latest

Value = TypeVar("Value")


def _once(method: Callable[[Analysis], Value]) -> Callable[[Analysis], Value]:
    """Keep a method's result. `cached_property` has no lock in Python 3.12, and one for all instances before."""

    @wraps(method)
    def kept(self: Analysis) -> Value:
        with self._lock:
            if method not in self._known:
                self._known[method] = method(self)
            return self._known[method]

    return kept


def analyse(system: TileSystem) -> Analysis:
    """The one analysis of a system. It lives as long as the system, and is left out of its pickles and copies.

    >>> import verify
    >>> analysis = analyse(verify.tileset("triangle"))
    >>> analysis.canvas(8), analysis.growth(analysis.canvas(8)).assembly.tile_count
    (Box(x=0, y=0, width=8, height=8), 64)
    """
    kept = vars(system)  # a table with systems as keys would hash every type at each look-up
    return kept.get("_analysis") or kept.setdefault("_analysis", Analysis(system))


class Analysis:
    """Each part is worked out when it is first asked for. All are shared, so a caller must not change them."""

    def __init__(self, system: TileSystem) -> None:
        self.system, self.seed = system, seed_box(system)
        self._lock = threading.RLock()
        self._known: dict[object, Any] = {}
        self._growths: dict[Canvas, Growth] = {}  # the one last used comes last

    @property
    def binding(self) -> Binding:
        """Which types bind where in error-free growth."""
        return binding_of(self.system)

    @property
    def kinetic_binding(self) -> Binding:
        """The same in the kTAM, where wrong pairs bind too."""
        return binding_of(self.system, kinetic=True)

    @property
    @_once
    def interior(self) -> tuple[int, ...]:
        """The interior types."""
        return self.system.interior

    @property
    def rectilinear(self) -> Rectilinear | None:
        """The proof that the system fills one quadrant row by row, if it does."""
        return self._rectilinear()[0]

    @property
    def why_not_rectilinear(self) -> str:
        """The reason, where there is no such proof."""
        return self._rectilinear()[1]

    @property
    @_once
    def inputs(self) -> Inputs:
        """The input sides of each type, and the regions: proved if it is rectilinear, or else observed."""
        if self.rectilinear:
            return from_one_corner(self.system, self.rectilinear.corner)
        return observed_inputs(self.system, self.binding, self._far())

    @property
    def heading(self) -> Corner | None:
        """Which way the tiles grow, as (north or south, east or west), if they all grow one way."""
        regions = self.inputs.regions
        return regions[0].heading if len(regions) == 1 else None

    @property
    def tube(self) -> Tube | None:
        """The tube that the system grows on, if it does."""
        return tube_under(self.system)

    @property
    def extent(self) -> Box | Tube | None:
        """The box, or the length of tube, in which growth was seen to end, if it was."""
        found = self._near() if self.rectilinear and self.rectilinear.deterministic else self._far()
        if found.ended and (tube := self.tube):
            rows, columns = np.nonzero(found.filled)
            return tube.holding(columns + found.box.x, rows + found.box.y)
        return found.box if found.ended else None

    @property
    @_once
    def kind(self) -> Kind:
        """Whether growth ends, repeats, fills a quadrant or is open.

        >>> import verify
        >>> [type(analyse(verify.tileset("triangle", scheme)).kind).__name__ for scheme in ("plain", "snake:2")]
        ['Quadrant', 'Open']
        """
        if extent := self.extent:
            return Finite(extent)
        proof = self.rectilinear
        # A rectilinear set can keep to a band only if some site fits no type.
        if (not proof or proof.stalls) and isinstance(repeat := self._followed(), Repeat):
            return Periodic(repeat)
        return Quadrant(proof) if proof else Open()

    @property
    def rough_kind(self) -> Kind:
        """The same, but an endless rectilinear set is taken for a quadrant, and not followed to see if it repeats."""
        return Quadrant(self.rectilinear) if self.rectilinear and not self.extent else self.kind

    @property
    def clash(self) -> Canvas | None:
        """A canvas on which two rivals want one site, if endless growth is narrow enough to be followed so far."""
        return found if isinstance(found := self._followed(), Canvas) else None

    def rounds(self, tiles: int = 0) -> Reference:
        """A new growth in rounds. It has gone on until so many tiles attached, or it ended, or rivals clashed."""
        rounds = Reference(Lattice(self.system, wrong_pairs=False))
        while rounds.going and len(rounds.tiles) < len(self.system.seed) + tiles:
            rounds.advance()
        return rounds

    def room(self, size: int) -> Room:
        """Where growth needs room on a canvas of this size. On a large one, that includes growth that turns late."""
        small = limits.require_between("the canvas size", size, 2, limits.CANVAS) <= NEAR
        return self._near_room() if small or self.rectilinear else self._far_room()

    def canvas(self, size: int) -> Box:
        """A square canvas that has its room where growth goes."""
        return self.room(size).canvas(size, size)

    def impartial_canvas(self, size: int) -> Box:
        """The canvas for a verdict. It holds `canvas(size)`, and turns with the system, so it may be a little wider."""
        return self.room(size).impartial_canvas(size, size)

    def growth(self, canvas: Box | Canvas) -> Growth:
        """Error-free growth from the seed, on a canvas or within a box."""
        canvas = as_canvas(canvas)
        with self._lock:
            found = self._growths.pop(canvas, None) or grow(self.system, canvas)
            while sum(kept.box.width * kept.box.height for kept in self._growths) > _KEPT_SITES:
                del self._growths[next(iter(self._growths))]
            self._growths[canvas] = found
            return found

    def sample(self, size: int) -> Growth:
        """Growth on a canvas of this size, or on the least that holds the seed; or on the system's tube."""
        return self.growth(self.tube or self.canvas(max(size, self.seed.width, self.seed.height)))

    @_once
    def _rectilinear(self) -> tuple[Rectilinear | None, str]:
        try:
            return rectilinear(self.system, self.binding), ""
        except NotRectilinearError as error:
            return None, error.cause

    @_once
    def _followed(self) -> Repeat | Canvas | None:
        if self.extent or (not self.tube and self._far().filled.sum() > FAR_SITES):
            return None
        return follow(self.rounds())

    @_once
    def _near_room(self) -> Room:
        return Room.seen_in(self._near(), self.seed)

    @_once
    def _far_room(self) -> Room:
        return self._near_room().widened(self._far())

    @_once
    def _near(self) -> Survey:
        return survey(self.system, self.binding, NEAR, tube=self.tube)

    @_once
    def _far(self) -> Survey:
        return self._near() if self._near().ended else survey(self.system, self.binding, FAR, FAR_SITES, self.tube)
