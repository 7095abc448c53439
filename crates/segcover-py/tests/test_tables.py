"""Tables of which site reaches which demand."""

import pickle
from typing import Any

import geopandas
import numpy as np
import pandas
import pytest
import scipy.sparse
import shapely

import segcover

# Within 5, it takes the first site and the last.
DISTANCES = np.array([[0, 9, np.inf], [5, 4.5, np.nan], [np.inf, 7, 1]])
WIDE = pandas.DataFrame(DISTANCES, index=["a", "b", "c"], columns=["S1", "S2", "S3"])
LONG = WIDE.rename_axis(index="demand", columns="site").stack().reset_index(name="minutes")
SPARSE = scipy.sparse.csr_array(
    ([0, 9, 5, 4.5, 7, 1], ([0, 0, 1, 1, 2, 2], [0, 1, 0, 1, 1, 2])), shape=(3, 3)
)


@pytest.mark.parametrize(
    ("table", "within", "sites"),
    [
        (DISTANCES, 5, ["0", "2"]),
        (DISTANCES <= 5, None, ["0", "2"]),
        (SPARSE, 5, ["0", "2"]),
        (scipy.sparse.coo_matrix(DISTANCES <= 5), None, ["0", "2"]),
        (pandas.DataFrame(DISTANCES), 5, ["0", "2"]),
        (WIDE, 5, ["S1", "S3"]),
        (WIDE.reset_index(), 5, ["S1", "S3"]),
        (WIDE.reset_index(drop=True), 5, ["S1", "S3"]),
        (WIDE.set_axis([7, 3, 5]).reset_index(names="tract"), 5, ["S1", "S3"]),
        (LONG, 5, ["S1", "S3"]),
    ],
)
def test_each_form(table: Any, within: int | None, sites: list[str]) -> None:
    plan = segcover.solve(table=table, within=within)
    assert sorted(plan.cover["site"]) == sites and plan.summary.shape == "table"
    assert segcover.verify(cover=sites, table=table, within=within).valid
    assert segcover.verify(cover=plan.cover, table=table, within=within).valid
    assert not segcover.verify(cover=sites[:1], table=table, within=within).valid
    assert pickle.loads(pickle.dumps(plan))._repr_png_() is None


def test_amounts_and_existing_sites_go_by_position() -> None:
    most = segcover.solve(table=DISTANCES, within=5, budget=1, weight=[1, 1, 5])
    assert most.summary.covered_weight == 5
    assert segcover.solve(table=DISTANCES, within=9, cost=[1, 9, 1]).summary.cost == 2
    assert list(segcover.solve(table=DISTANCES, within=5, existing=[0]).cover["site"]) == ["2"]
    weights = pandas.Series({"c": 1, "a": 4, "b": 4})
    assert segcover.solve(table=WIDE, within=5, budget=1, weight=weights).summary.covered == 2


def test_frames_give_a_matrix_its_places_and_names() -> None:
    points = shapely.points([[8, 50], [8.1, 50], [8.2, 50.1]])
    demand = geopandas.GeoDataFrame(geometry=points, index=[30, 20, 10], crs=4326)
    sites = geopandas.GeoDataFrame({"name": ["A", "B", "C"]}, geometry=points, crs=4326)
    plan = segcover.solve(demand, sites=sites, table=DISTANCES, within=5)
    assert plan.assignment["site"].to_dict() == {30: "A", 20: "A", 10: "C"}
    assert plan.assignment["distance"].tolist() == [0, 5, 1]
    assert set(plan.cover.geometry) == {points[0], points[2]} and plan._repr_png_()
    with pytest.raises(ValueError, match="it has 2 records, but the matrix has 3 rows"):
        segcover.solve(demand.head(2), table=DISTANCES, within=5)


def test_bad_matrices_name_the_cell() -> None:
    with pytest.raises(ValueError, match="row 0, column 1: the distance -1 is negative"):
        segcover.solve(table=[[1, -1]], within=5)
    with pytest.raises(ValueError, match="within="):
        segcover.solve(table=DISTANCES)
