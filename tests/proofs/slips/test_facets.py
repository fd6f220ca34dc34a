from dataclasses import replace

import pytest

import verify
from proofs.slips import facets
from proofs.slips.facets import facet_barriers
from tests.marks import slow
from tests.proofs.slips import brute_force

BARRIERS = [("proofread:2", 1, 1), ("snake:2", 2, 1), slow("proofread:4", 1, 1), slow("snake:4", 3, 2)]


@pytest.mark.parametrize(("scheme", "north", "east"), BARRIERS)
def test_the_barriers_of_blocks(scheme, north, east):
    found = facet_barriers(verify.tileset("triangle", scheme))
    assert (found.barriers, found.status) == ({"north": north, "east": east}, "proved")
    assert max(step["energy"] for step in found.paths["north"].values["steps"]) == north


def test_a_plain_flood_on_a_real_edge_agrees():
    system = verify.tileset("triangle", "snake:2")
    inner = tuple(
        replace(t, concentration=float(role == "interior")) for t, role in zip(system.tiles, system.roles, strict=True)
    )
    world, heights = brute_force.World(replace(system, tiles=inner)), {}
    for edge in facets.edges(system):
        fixed = {site: edge.pattern[site] for site in edge.row[:10]}
        row = {(x + edge.ahead[0], y + edge.ahead[1]) for x, y in edge.row[:10]}
        ahead = row | {(x + edge.ahead[0], y + edge.ahead[1]) for x, y in row} | fixed.keys()
        met = brute_force.flood(
            world, [fixed], fixed, 2, 50_000, allowed=lambda placed, _, ahead=ahead: placed.keys() <= ahead
        )
        heights[edge.name] = next(height for height, _, placed in met if len(row & placed.keys()) >= 7)
    assert heights == {"north": 2, "east": 1}


def test_an_edge_is_named_by_the_way_that_it_faces():
    mirrored = verify.tileset("triangle", "snake:2").mirrored(True, True)
    assert facet_barriers(mirrored).barriers == {"south": 2, "west": 1}


@pytest.mark.slow
def test_only_a_sheet_has_facets():
    records = [verify.audit(name).to_dict()["tilesets"][0]["facet"] for name in ("triangle", "ribbon")]
    assert {"north": 1, "east": 1, "status": "proved"}.items() <= records[0].items() and records[1] is None


def test_a_search_that_is_cut_short_or_a_path_that_does_not_replay_proves_nothing(monkeypatch):
    snaked = verify.tileset("triangle", "snake:2")
    assert facet_barriers(snaked, steps=5).status == "unknown"
    monkeypatch.setattr(facets, "replayed", lambda *_: None)
    assert facet_barriers(snaked).status == "unknown"


@pytest.mark.slow
def test_snaked_blocks_rank_above_plain_ones_and_guard_one_edge():
    told = " ".join(str(verify.schemes("triangle", scheme=["proofread:2", "snake:2"])).split())
    assert told.startswith("snake:2 is the strongest") and "so one edge only is guarded" in told
