"""Devices that differ, and backup."""

import pickle

import pandas
import pytest

import segcover

HOMES = [[0, 0], [100, 0], [200, 0], [1000, 0]]
MASTS = [[100, 10], [0, 10], [100, -10], [200, 10], [1000, 10]]
TYPES = [{"name": "short", "cost": 10, "radius": 30}, {"name": "long", "cost": 25, "radius": 120}]


def test_types_come_as_dicts_or_as_a_frame() -> None:
    for devices in [TYPES, pandas.DataFrame(TYPES), pandas.DataFrame(TYPES).set_index("name")]:
        plan = pickle.loads(pickle.dumps(segcover.solve(HOMES, devices=devices)))
        assert sorted(plan.cover["device"]) == ["long", "short"]
        assert plan.summary.devices == [
            {"name": "short", "count": 1, "cost": 10},
            {"name": "long", "count": 1, "cost": 25},
        ]
        assert segcover.verify(HOMES, plan.cover, devices=devices).summary.cost == 35
    assert segcover.curve(HOMES, devices=TYPES).points["covered_weight"].max() == 4


def test_reaches_and_needs_come_as_numbers() -> None:
    reach = [120, None, 20, None, 15]
    plan = segcover.solve(HOMES, sites=MASTS, radius=50, reach=reach, times=[1, 2, 1, 1])
    assert sorted(plan.cover["radius"]) == [15, 20, 120]
    assert len(plan.assignment) == 5
    with pytest.raises(segcover.NoCoverError, match="4 needs 2, and 1 site reaches it"):
        segcover.solve(HOMES, sites=MASTS, radius=50, reach=reach, times=2)
    with pytest.raises(ValueError, match="sites="):
        segcover.solve(HOMES, radius=50, reach=reach)


def test_a_matrix_takes_them_too() -> None:
    minutes = [[2, 9, 30], [5, 4, 12], [30, 7, 1]]
    plan = segcover.solve(table=minutes, within=5, reach=[5, 9, 1], times=[1, 2, 1])
    assert plan.cover["site"].tolist() == ["0", "1"]
