"""Reach along the network."""

import geopandas
import pandas
import pytest
import shapely

import segcover

HAIRPIN = [[0, 0, 100, 0], [100, 0, 100, 10], [100, 10, 0, 10]]


def test_a_frame_of_lines_gives_points_on_them() -> None:
    lines = shapely.linestrings([[row[:2], row[2:]] for row in HAIRPIN])
    pipes = geopandas.GeoDataFrame(geometry=lines, index=["A", "B", "C"])
    plan = segcover.solve(pipes, along=55, whole=True)
    assert (plan.summary.squares, plan.summary.shape, plan.summary.optimal) == (2, "along", True)
    assert sorted(plan.cover["link"]) == ["A", "C"]
    assert (plan.cover.distance(pipes.union_all()) < 1e-6).all()
    verdict = segcover.verify(pipes, plan.cover, along=55, whole=True, certificate=plan.certificate)
    assert verdict.valid and verdict.summary.optimal
    assert not segcover.verify(pipes, plan.cover, along=50, whole=True).valid


def test_edges_take_lists_of_nodes() -> None:
    edges = pandas.DataFrame({"from": list("abc"), "to": list("bcd"), "minutes": [4, 4, 4]})
    plan = segcover.solve(
        edges, along=4, length="minutes", whole=True, sites=["b", "c"], existing=["a"]
    )
    assert plan.cover["site"].tolist() == ["c"]
    with pytest.raises(ValueError, match="length="):
        segcover.solve(edges, along=4)


def test_points_are_served_over_a_network() -> None:
    homes = [[20, -5], [60, -5]]
    assert segcover.solve(homes, network=HAIRPIN, along="least", budget=1).summary.size == 25
    curve = segcover.curve(homes, network=HAIRPIN, along=10)
    assert curve.points["covered_weight"].tolist() == [0, 1, 2]
