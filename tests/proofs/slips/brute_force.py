"""The order and the barrier by their definitions: a plain flood of whole assemblies. It imports nothing of tileproof.

Right tiles come and go like any others, nothing is local, and every type is tried at every site.
"""

import heapq
from itertools import count

from tests.hunt.brute_force import Board, strongest


class Drowned(Exception):
    """There are too many assemblies."""


class World(Board):
    """The whole plane or tube. Energies are in the file's strengths."""

    def __init__(self, system):
        super().__init__(system, (), system.options.tube_rows)
        self._seen, self.temperature = {}, system.temperature

    def _bond(self, own, other):
        """The strengths of the random sets are whole numbers."""
        return int(super()._bond(own, other))

    def lacks(self, placed, move):
        return self.temperature - sum(each[4] for each in self.bonds(placed, move).values())

    def attachments(self, placed, sites=None):
        """Each move that makes a bond beside these sites, with what it lacks."""
        found = {}
        for site in {near for at in sites or placed for near in self.beside(at) if near not in placed}:
            far = [other for near in self.beside(site) for other in self.beside(near)] if self.joints else []
            key = (site, *map(placed.get, (*self.beside(site), *far)))
            if key not in self._seen:
                moves = [move for move in self.moves(site) if not any(at in placed for at, _ in move)]
                self._seen[key] = {m: lacks for m in moves if (lacks := self.lacks(placed, m)) < self.temperature}
            found |= self._seen[key]
        return found

    def is_joined(self, placed, roots):
        reached = set(roots)
        for site in (pending := list(roots)):
            strengths = self.bonds(placed, [(site, placed[site])])[site]
            for side, near in enumerate(self.beside(site)):
                if near not in reached and (strengths[side] or self.joints.get(placed[site], [None])[0] == side):
                    reached.add(near)
                    pending.append(near)
        return len(reached) == len(placed)

    def steps(self, placed, fixed, room):
        """Every assembly that one event leads to, and the change of energy, if that is at most `room`."""
        for move, lacks in self.attachments(placed).items():
            if lacks <= room:
                yield placed | dict(move), lacks
        for move in {self.move(site, tile) for site, tile in placed.items() if site not in fixed}:
            rest = {site: tile for site, tile in placed.items() if (site, tile) not in move}
            if rest and (rise := -self.lacks(rest, move)) <= room and self.is_joined(rest, fixed or [min(rest)]):
                yield rest, rise

    def grown(self, placed, most):
        """Each way of growing on for nothing, by the order of the types among rivals, and how its energy changed."""
        for prefer in (min, max):
            tiles, change, fresh = dict(placed), 0, list(placed)
            while fresh and len(tiles) < len(placed) + most:
                moves = [move for move, lacks in self.attachments(tiles, fresh).items() if lacks <= 0]
                fresh = []
                for move in sorted(moves, key=lambda move: max(t for _, t in move), reverse=prefer is max):
                    if not any(site in tiles for site, _ in move):
                        change += self.lacks(tiles, move)
                        tiles |= dict(move)
                        fresh += dict(move)
            yield tiles, change, bool(fresh)

    def is_stalled(self, placed, site):
        around = [(side, near) for side, near in enumerate(self.beside(site)) if near in placed]
        glues = (self.system.outer_glues[placed[near]][side ^ 2] for side, near in around)
        offered = sum(strongest(self.system, glue) for glue in glues)
        return offered >= self.temperature


def flood(world, starts, fixed, most, limit, key=frozenset, allowed=lambda placed, energy: True):
    """Each assembly with its height and energy, the lowest first, up to the height `most`."""
    order, seen = count(), set()
    queue = [(0, 0, next(order), 0, placed) for placed in starts]
    while queue:
        height, _, _, energy, placed = heapq.heappop(queue)
        if (name := key(placed.items())) in seen:
            continue
        seen.add(name)
        if len(seen) > limit:
            raise Drowned
        yield height, energy, placed
        for following, change in world.steps(placed, fixed, most - energy):
            if allowed(following, energy + change) and key(following.items()) not in seen:
                entry = (max(height, energy + change), -len(following), next(order), energy + change, following)
                heapq.heappush(queue, entry)


def order(system, most, first, last, limit=30_000, followed=150):
    """The least height up to `most` to a corrupting defect, or None.

    The error-free tiles up to the round `first` are held fixed, and the flood has those up to the round `last`.
    """
    world = World(system)
    right, turn, gains = dict(world.seed), dict.fromkeys(world.seed, 0), {}
    for number in range(1, last + 3 * followed):
        front = [site for site in right if turn[site] == number - 1]
        moves = [move for move, lacks in world.attachments(right, front).items() if lacks <= 0]
        for move in moves:
            gains[move] = -world.lacks(right, move)
            right |= dict(move)
            turn |= dict.fromkeys(dict(move), number)
        if not moves:
            break
    fixed = {site: tile for site, tile in right.items() if turn[site] <= first}
    finite, judged = not moves, set()

    def when(site):
        return turn.get(site) or 1 + min((turn[near] for near in world.beside(site) if near in turn), default=first)

    def is_allowed(placed, energy):
        """Error-free growth that has gained by a surplus is a start of its own."""
        within = all(site in fixed or first < when(site) <= last for site in placed)
        return within and not (energy < 0 and placed.items() <= right.items())

    def corrupts(tiles, energy, endless):
        wrong = [site for site in tiles if tiles[site] != right.get(site)]
        if not wrong:
            return False
        pieces = {world.move(site, tile) for site, tile in tiles.items() if site not in fixed}
        held = all(world.lacks({s: t for s, t in tiles.items() if (s, t) not in move}, move) <= 0 for move in pieces)
        reach = max(turn.get(site, 0) for site in tiles)
        early = (min(map(when, wrong)) + reach) / 2 if endless else float("inf")
        empty = {near for site in tiles for near in world.beside(site) if near not in tiles}
        stalled = any(world.is_stalled(tiles, s) and (s in right or not world.is_stalled(right, s)) for s in empty)
        lost = any(site not in tiles and turn[site] <= early for site in right)
        gained = [site for site in wrong if site not in right]
        latest = list(tiles)[-followed // 4 :]
        relabelled = any(
            system.tiles[tiles[site]].label != system.tiles[right[site]].label
            and world.lacks({s: tiles[s] for s in tiles if when(s) < turn[site]}, world.move(site, tiles[site])) <= 0
            for site in wrong
            if site in right
        )
        if endless and any(site not in right for site in latest):
            return True
        replaced = [site for site in wrong if site in right]
        follows = replaced and any(turn.get(site, 0) > max(turn[s] for s in replaced[:1]) for site in latest)
        if endless and follows and (relabelled or (lost and _is_buried(world, tiles, replaced, latest, turn))):
            return True
        if finite and not endless and replaced and held and not stalled and (relabelled or lost or gained):
            return True
        return energy + sum(gains.get(move, 0) for move in pieces) < 0 and bool(lost or gained)

    def has_judged_future(placed, here):
        """Whether it differs from an assembly that was judged only by a right tile that attaches for nothing."""
        own = {world.move(site, tile) for site, tile in here if site not in fixed}
        moves = (move for move in (*own, *world.attachments(placed)) if right.items() >= set(move))
        return any(here ^ set(move) in judged and world.lacks(dict(here - set(move)), move) <= 0 for move in moves)

    later = range(first, last) if any(gains.values()) else [first]
    starts = [{site: tile for site, tile in right.items() if turn[site] <= number} for number in later]
    for height, energy, placed in flood(world, starts, fixed, most, limit, allowed=is_allowed):
        here = frozenset(placed.items())
        is_new = not here <= right.items() and not has_judged_future(placed, here)
        if is_new and any(corrupts(tiles, energy + more, on) for tiles, more, on in world.grown(placed, followed)):
            return height
        judged.add(here)
    return None


def _is_buried(world, tiles, wrong, latest, turn):
    """Whether bonds lead from a wrong tile, through ever later sites, to the latest tiles."""
    reached = set(wrong)
    for site in (pending := list(wrong)):
        strengths = world.bonds(tiles, [(site, tiles[site])])[site]
        for side, near in enumerate(world.beside(site)):
            joint = world.joints.get(tiles[site], [None])[0] == side
            if near not in reached and (joint or (strengths[side] and turn.get(near, 0) > turn[site])):
                reached.add(near)
                pending.append(near)
    return not reached.isdisjoint(latest)


def barrier(system, most, passes, limit=30_000):
    """The least height up to `most` from one tile to more than `passes` tiles, or None."""
    world = World(system)

    def shape(items):
        x0, y0 = (0, 0) if world.rows else min(site for site, _ in items)
        return frozenset(((x - x0, y - y0), tile) for (x, y), tile in items)

    starts = [dict(world.move((0, 0), tile)) for tile in world.solution]
    return next((h for h, _, placed in flood(world, starts, {}, most, limit, shape) if len(placed) > passes), None)
