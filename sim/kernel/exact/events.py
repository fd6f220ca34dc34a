"""The event loop of the kTAM. It is exact.

As a weak tile arrives, the time is drawn until it falls or is offered a neighbour, and which of the two it is. It
becomes firm at that offer, or when a neighbour bonds with it.

Each open side of a firm tile offers the types that bond with it. A type that would bond on several sides is
offered from each and accepted from the first, so it attaches at its own rate, once. Where the rate of a class
is only a bound, the surplus is rejected.
"""

import math
from typing import Any

import numpy as np

from sim.kernel.exact.fission import splits
from sim.kernel.exact.lattice import (
    FIRM,
    SEED,
    at,
    bonded_sides,
    drop_first_alarm,
    face_of,
    lift,
    make_firm,
    set_alarm,
    step,
    unlist,
)
from sim.kernel.machine.compiled import inlined, kernel
from sim.kernel.machine.draws import draw, exponential, uniform
from sim.kernel.steps.events import AT_TARGET, NEAR_TARGET, OUT_OF_TIME, PAUSED


@kernel
def settle(rates: Any, lattice: Any, sites: Any, as_seed: bool) -> None:
    """Make the tiles at these sites firm."""
    for site in sites:
        make_firm(rates, lattice, site, lattice.clock[0].now)
        if as_seed:
            unlist(lattice, site)
            lattice.cells[site].group = SEED


@inlined
def _total(rates: Any, counts: Any) -> tuple[Any, Any]:
    rate, count = 0.0, 0
    for group in range(len(rates)):
        rate += rates[group] * counts[group]
        count += counts[group]
    return rate, count


@inlined
def _pick(rates: Any, waits: Any, counts: Any, members: Any, point: Any) -> Any:
    """The member at `point` when all are laid end to end by rate; -1 if rounding carried it past the last."""
    group, start, end = 0, 0.0, 0.0
    for i in range(len(rates) - 1):
        end += rates[i] * counts[i]
        group += point >= end
        start = end if point >= end else start
    slot = np.int64((point - start) * at(waits, group))
    return members[np.uint64(group), np.uint64(slot)] if 0 <= slot < at(counts, group) else -1


@inlined
def _offering_side(rates: Any, lattice: Any, site: Any, held_by: Any, share: Any) -> Any:
    """One of a weak tile's three free sides, in proportion to its supply."""
    total, chosen = 0.0, 0
    for side in range(4):
        total += face_of(rates, lattice, site, side).supply * (side != held_by)
    point = share * total
    for side in range(4):
        supply = face_of(rates, lattice, site, side).supply * (side != held_by)
        if supply > 0 and point >= 0:
            chosen, point = side, point - supply
    return chosen


@inlined
def _offered_type(rates: Any, face: Any, word: Any) -> Any:
    point = (word >> np.uint64(32)) * np.uint64(face.count)
    offer = at(rates.offers, np.uint64(face.first) + (point >> np.uint64(32)))
    return offer.tile if np.int64(np.uint32(word)) < offer.keep else offer.other


@kernel
def advance(rates: Any, lattice: Any, steps: int, end: float, target: int, weak: bool) -> int:
    """Try up to `steps` events, and say why it stopped.

    Fleeting tiles are not counted, so while they are allowed it stops as soon as they could reach `target`.
    """
    clock, spots = lattice.clock[0], lattice.spots
    random, now, events = clock.random, clock.now, clock.events
    outcome, changed = PAUSED, True
    attach = total = mean_wait = alarm = 0.0
    for _ in range(steps):
        if changed:
            attach, open_sides = _total(rates.attach_rates, lattice.side_counts)
            total = attach + _total(rates.detach_rates, lattice.loose_counts)[0]
            mean_wait = 1 / total
            alarm = lattice.alarms[0].time if clock.alarms else np.inf
            changed = False
            if clock.tiles > clock.record:
                clock.record, clock.record_time = clock.tiles, now
            if clock.tiles + open_sides * weak >= target:
                outcome = NEAR_TARGET if weak else AT_TARGET
                break

        random, wait = exponential(random)
        now += wait * mean_wait
        if not min(now, alarm) < end:
            now, outcome = end, OUT_OF_TIME
            break
        random, word = draw(random)
        point = uniform(word) * total

        if alarm <= now:
            now, host, held_by = alarm, lattice.alarms[0].face >> 2, lattice.alarms[0].face & 3
            drop_first_alarm(lattice)
            changed = True
            if at(spots, host).until != now:  # it became firm meanwhile
                continue
            make_firm(rates, lattice, host, now)
            events -= 1
            side = _offering_side(rates, lattice, host, held_by, uniform(word))
            face = face_of(rates, lattice, host, side)
        elif point < attach:
            picked = _pick(rates.attach_rates, rates.attach_waits, lattice.side_counts, lattice.sides, point)
            if picked < 0:
                continue
            host, side = picked >> 2, picked & 3
            face = face_of(rates, lattice, host, side)
            if face.accept < 1:
                random, word = draw(random)
                if uniform(word) >= face.accept:
                    continue
        else:
            site = _pick(rates.detach_rates, rates.detach_waits, lattice.loose_counts, lattice.loose, point - attach)
            if site < 0:
                continue
            cell = at(lattice.cells, site)
            surplus = cell.held - cell.group * rates.width
            if surplus > 0:
                random, word = draw(random)
                if uniform(word) >= math.exp(-surplus * rates.gse):
                    continue
            holds_weak = bonded_sides(rates, lattice, site, at(spots, site).tile, now) != cell.bonds
            if not holds_weak and not splits(lattice, site):
                lift(rates, lattice, site)
                events, changed = events + 1, True
            continue

        site, held_by = host + step(lattice.stride, side), side ^ 2
        spot = at(spots, site)
        if spot.until > now:  # taken, or the wall
            continue
        random, word = draw(random)
        tile = _offered_type(rates, face, word)
        bonds = bonded_sides(rates, lattice, site, tile, now)
        if bonds & -bonds != 1 << held_by:
            continue
        spot.tile = tile
        own = at(rates.faces, 4 * tile + held_by)
        if weak & (bonds == 1 << held_by) & (own.life > 0) & (own.glue == face.glue):
            random, wait = exponential(random)
            random, word = draw(random)
            if clock.alarms < len(lattice.alarms):
                spot.until = now + wait * own.life
                events += 2  # its fall is counted now, and taken back if it becomes firm
                if uniform(word) < own.loud:
                    set_alarm(lattice, spot.until, 4 * site + held_by)
                    alarm = min(alarm, spot.until)
                continue
        for side in range(5):  # first the weak tiles that the new one bonds with, then itself
            joined = site + step(lattice.stride, side) if side < 4 else site
            if side == 4 or (bonds >> side & 1 and at(spots, joined).until != FIRM):
                make_firm(rates, lattice, joined, now)
                events += 1 if side == 4 else -1
        changed = True
    clock.random, clock.now, clock.events = random, now, events
    return outcome
