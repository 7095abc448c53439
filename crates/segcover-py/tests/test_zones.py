"""Zones, and shares of an area."""

import pickle

import geopandas
import pytest
import shapely

import segcover

HOMES = [[0, 0], [100, 0]]
LAKE = shapely.box(10, -100, 90, 100)


def test_zones_come_as_frames_or_as_lists_of_them() -> None:
    lake = geopandas.GeoSeries([LAKE])
    wet = segcover.solve(HOMES, radius=60)
    assert not segcover.verify(HOMES, wet.cover, radius=60, avoid=lake).valid
    for avoid in [lake, lake.to_frame("geometry"), [lake, lake.translate(5)]]:
        plan = pickle.loads(pickle.dumps(segcover.solve(HOMES, radius=60, avoid=avoid)))
        assert (plan.summary.squares, plan.summary.optimal) == (2, True)
        assert not shapely.contains_xy(LAKE, plan.cover["x"], plan.cover["y"]).any()
    with pytest.raises(segcover.NoCoverError, match="the zones allow"):
        segcover.solve(HOMES, radius=5, inside=lake)


def test_geos_measures_the_same_share() -> None:
    area = geopandas.GeoSeries([shapely.Polygon([(0, 0), (90, 10), (40, 30), (10, 70)])])
    plan = segcover.solve(area, side=25, whole=True, budget=3, inside=area, time_limit=0.5)
    covered = plan.cover.union_all().intersection(area[0]).area
    assert plan.summary.covered_weight == pytest.approx(covered, rel=1e-8)
    verdict = segcover.verify(
        area, plan.cover, side=25, whole=True, budget=3, inside=area, certificate=plan.certificate
    )
    assert verdict.summary.upper_bound == plan.summary.upper_bound
