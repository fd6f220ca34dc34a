"""The kernel's lists, its agenda and its quick test for fission, each against a plain version."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import verify
from benchmarks.laboratory import ribbon
from model.growth.placing import canvas_of
from sim.kernel.lattice.state import EMPTY, GROUPS
from sim.kernel.machine.compiled import kernel
from sim.kernel.steps import spaces
from sim.kernel.weak import agenda
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator


@kernel
def whole(state, index):
    return spaces.surely_whole(state, index)


@kernel
def use_agenda(state, index, time):
    """Book a site, or with a negative time cancel it, or with a negative site take the first."""
    if index < 0:
        return agenda.take_due(state)
    if time < 0:
        agenda.cancel(state, index)
    else:
        agenda.book(state, index, time)
    return index


def started(name="w", gse=5.5, surface="square", fission="off"):
    system = verify.tileset(name, "plain")
    system = replace(system, options=replace(system.options, canvas=surface))
    return Simulator(system, canvas_of(system, 24)).start(Conditions(gse, 2 * gse - 0.1, fission=fission), 3, "fast")


def graph_of(sites):
    bonded = [(at, side) for at in np.flatnonzero(sites["tile"][:-1] != EMPTY) for side in range(4)]
    return nx.MultiGraph((at, sites["near"][at, side]) for at, side in bonded if sites["bonds"][at] >> side & 1)


@pytest.mark.parametrize("surface", ["square", "torus"])
def test_a_tile_that_surely_leaves_the_assembly_whole_is_no_cut(surface):
    run, answers = started(surface=surface), []
    for _ in range(12):
        run.advance(3000, math.inf, 500)
        graph = nx.Graph(graph_of(run.board.sites))
        assert nx.is_connected(graph)
        cuts = set(nx.articulation_points(graph))
        squares = {at for cycle in nx.simple_cycles(graph, 4) for at in cycle}
        answers += [(whole(run.clock, at), at in cuts, at in squares or graph.degree[at] < 2) for at in graph]
    assert not any(sure and cut for sure, cut, _ in answers)
    assert sum(cut for _, cut, _ in answers) > 20
    by_a_walk = [sure for sure, cut, simple in answers if not cut and not simple]
    assert len(by_a_walk) > 100
    assert np.mean(by_a_walk) > 0.8


def test_the_agenda_gives_the_earliest_entry_first():
    run, random, plain = started(), np.random.default_rng(0), {}
    for turn in range(5000):
        index, filling = int(random.integers(200)), turn % 1000 < 500
        if index in plain:
            del plain[use_agenda(run.clock, index, -1.0)]
        elif random.random() < (0.8 if filling else 0.1):
            plain[index] = random.random()
            use_agenda(run.clock, index, plain[index])
        elif plain:
            first = min(plain, key=plain.get)
            assert use_agenda(run.clock, -1, 0.0) == first
            del plain[first]
        assert (run.clock["unplaced"]["booked"], run.clock["unplaced"]["due"]) == (
            len(plain),
            min(plain.values(), default=math.inf),
        )


def test_the_halves_of_a_weak_double_tile_are_shown_together_and_fall_together():
    system = ribbon(64)
    run, seen = Simulator(system, canvas_of(system, 64)).start(Conditions(3.2, 6.3), 3, "fast"), 0
    sites, kinds = run.board.sites, run.board.tables["kinds"]
    for _ in range(2000):
        run.advance(3, math.inf, 500)
        shown = sites[sites["since"] > run.clock["now"]]
        halves = shown[kinds["joint"][shown["weak_tile"]] >= 0]
        mates = sites[halves["near"][np.arange(len(halves)), kinds["joint"][halves["weak_tile"]]]]
        assert (mates["since"] == halves["since"]).all() and (mates["tile"] == EMPTY).all()
        assert (mates["weak_tile"] == kinds["mate"][halves["weak_tile"]]).all()
        seen += len(halves)
    assert seen > 200


@pytest.mark.parametrize("fission", ["off", "keep-seeded"])
@pytest.mark.parametrize(("name", "gse"), [("w", 5.5), ("carpet", 4.0)])
def test_the_lists_and_the_shown_tiles_stay_consistent(name, gse, fission):
    run, chains = started(name, gse, fission=fission), 0
    sites, state, members = run.board.sites, run.clock, run.board.tables["members"]
    for _ in range(200):
        run.advance(97, math.inf, 500)
        listed = [members[group * len(sites) : state["lists"]["ends"][group]] for group in range(1, GROUPS)]
        moving = np.flatnonzero(sites["group"])
        assert sorted(at for each in listed for at in each if at < len(sites)) == moving.tolist()
        assert (members[sites["slot"][moving]] == moving).all()
        assert state["groups"]["total"] == pytest.approx(state["groups"]["bounds"][1:] @ [len(each) for each in listed])
        loose = sites[(sites["tile"] != EMPTY) & ~sites["fixed"]]
        assert (
            np.exp(state["model"]["gmc"] - state["model"]["gse"] * loose["held"])
            <= state["groups"]["bounds"][loose["group"]] * 1.0001
        ).all()

        shown = np.flatnonzero(sites["since"] > state["now"])
        hosts = sites[sites["near"][shown, sites["hung_by"][shown]]]
        assert ((hosts["tile"] != EMPTY) | (hosts["since"] > sites["since"][shown])).all()
        booked = run.board.tables["agenda"][1 : state["unplaced"]["booked"] + 1]
        assert sorted(booked["at"]) == shown[sites["booked"][shown] > 0].tolist()
        assert (booked["time"] < sites["since"][booked["at"]]).all()
        assert (
            sorted(run.board.tables["shown_sites"][: state["unplaced"]["shown_count"]])
            == np.flatnonzero(sites["counted"]).tolist()
        )
        assert sites["counted"][shown].all()
        assert not sites["bonds"][sites["tile"] == EMPTY].any()
        chains += np.count_nonzero(hosts["tile"] == EMPTY)
    assert chains > 20
