"""What goes in, and what comes back."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from geopandas import GeoDataFrame

import segcover

PAIRS = [[1000, 1000], [1300, 1100], [2000, 1000], [2100, 1420]]


def points(index: Any = None, crs: str | None = None) -> GeoDataFrame:
    return GeoDataFrame(geometry=shapely.points(PAIRS), index=index, crs=crs)


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:4326", "EPSG:3857"])
def test_frame_and_its_file_give_the_same_plan(
    town: GeoDataFrame, crs: str, tmp_path: Path
) -> None:
    frame = town.to_crs(crs)
    frame.to_file(tmp_path / "town.gpkg")
    options: dict[str, Any] = {"radius": "300m", "budget": 5, "weight": "customers"}
    for name, data in [("frame", frame), ("file", tmp_path / "town.gpkg")]:
        plan = segcover.solve(data, **options)
        plan.write(tmp_path / f"{name}.csv", assignment=tmp_path / f"{name}-links.csv")
        assert plan.cover.crs == frame.crs
    for suffix in [".csv", "-links.csv"]:
        assert (tmp_path / f"frame{suffix}").read_text() == (tmp_path / f"file{suffix}").read_text()


def test_each_link_has_an_end_in_the_polygon_that_it_is_assigned_to(town: GeoDataFrame) -> None:
    plan = segcover.solve(town, side="500m")
    assert plan.assignment.index.equals(town.index)
    shapes = plan.cover.set_index("id").geometry.loc[plan.assignment["square"]].to_numpy()
    assert shapely.intersects(shapes, town.boundary.to_numpy()).all()

    verdict = segcover.verify(town, plan.cover, side="500m", certificate=plan.certificate)
    assert verdict.valid and verdict.summary.certified_bound == plan.summary.certified_bound
    verdict = segcover.verify(town, plan.cover.iloc[1:], side="500m")
    left_out = town.index[~town.boundary.intersects(plan.cover.iloc[1:].union_all())]
    assert not verdict and verdict.uncovered == left_out.tolist()


@pytest.mark.parametrize(
    "index",
    [
        pandas.Index(["d", "c", "=b", "a"]),
        pandas.Index([7, 7, 7, 3]),
        pandas.MultiIndex.from_product([[1, 2], ["x", "y"]], names=["u", "v"]),
        pandas.date_range("2020-01-01", periods=4),
    ],
)
def test_assignment_has_the_index_of_the_input(index: pandas.Index) -> None:
    assignment = segcover.solve(points(index), side=420).assignment
    first, second, third, fourth = assignment["square"]
    assert assignment.index.equals(index) and first == second != third == fourth


def test_missing_geometries_are_skipped_with_a_warning() -> None:
    frame = points(list("abcd"))
    frame.loc["a", "geometry"], frame.loc["b", "geometry"] = None, shapely.Point()
    with pytest.warns(segcover.InputWarning, match="a, b"):
        plan = segcover.solve(frame, side=420)
    assert (plan.summary.squares, plan.summary.skipped) == (1, 2)
    assert plan.assignment["status"].to_dict() == {
        "a": "skipped",
        "b": "skipped",
        "c": "covered",
        "d": "covered",
    }


def test_frame_with_no_system_takes_no_unit() -> None:
    assert segcover.solve(points(), side=420).cover.crs is None
    with pytest.raises(ValueError, match="crs="):
        segcover.solve(points(), side="420m")


@pytest.mark.parametrize(
    "data", [points(crs="EPSG:32632").iloc[:0], pandas.DataFrame(columns=["x", "y"]), []]
)
def test_no_rows_need_no_shapes(data: Any) -> None:
    plan = segcover.solve(data, side=5)
    assert (plan.summary.squares, len(plan.cover), len(plan.assignment)) == (0, 0, 0)


def test_sites_and_existing_devices_may_be_frames_in_another_system() -> None:
    frame = points(crs="EPSG:32632").translate(500_000, 5_200_000)
    sites = GeoDataFrame({"price": [5, 2, 1, 1]}, geometry=frame).set_axis(list("pqrs"))
    plan = segcover.solve(
        frame, radius="450m", sites=sites.to_crs(4326), cost="price", existing=frame.iloc[2:3]
    )
    assert (plan.cover["site"].tolist(), plan.summary.cost) == (["q"], 2)


def test_shape_across_the_date_line_has_two_parts() -> None:
    ends = shapely.points([[179.999, 10], [-179.999, 10], [179, 9]])
    cover = segcover.solve(geopandas.GeoSeries(ends, crs=4326), radius="1km").cover
    assert cover.geom_type.tolist() == ["MultiPolygon", "Polygon"]
    assert shapely.covers(cover.union_all(), ends).all()


def test_weights_may_be_numbers() -> None:
    plan = segcover.solve(PAIRS, side=300, budget=1, weight=np.array([1, 2, 4, 2.5]))
    assert (plan.summary.covered_weight, plan.cover["x"].tolist()) == (4, [2000])


def test_series_of_weights_goes_by_its_labels() -> None:
    frame, weights = points(list("abcd")), pandas.Series({"d": 9, "c": 1, "b": 1, "a": 1})
    plan = segcover.solve(frame, side=1, budget=1, weight=weights)
    assert plan.assignment.query("status == 'covered'").index.tolist() == ["d"]
    with pytest.raises(ValueError, match="to_numpy"):
        segcover.solve(frame, side=1, budget=1, weight=weights.reset_index(drop=True))


def test_least_size_and_curve() -> None:
    plan = segcover.solve(PAIRS, side="least", budget=2)
    verdict = segcover.verify(
        PAIRS, plan.cover, side="least", budget=2, certificate=plan.certificate
    )
    assert (plan.summary.size, verdict.valid, verdict.summary.optimal) == (420, True, True)
    assert segcover.curve(PAIRS, side=300).points["covered_weight"].tolist() == [0, 2, 3, 4]


def test_pages_cover_a_polygon() -> None:
    lake = geopandas.GeoSeries([shapely.box(0, 0, 25, 10)])
    plan = segcover.solve(lake, side=(10, 5), whole=True)
    assert plan.summary.squares == 6 and plan.cover.union_all().covers(lake[0])
    assert len(segcover.verify(lake, plan.cover.iloc[:2], side=(10, 5), whole=True).gaps) == 1


def test_every_format_is_written(town: GeoDataFrame, tmp_path: Path) -> None:
    plan = segcover.solve(town, side="500m")
    data = [
        tmp_path / f"a.{kind}" for kind in ["csv", "geojson", "gpkg", "kml", "gpx", "json", "ron"]
    ]
    plan.write(*data, *(tmp_path / f"a.{kind}" for kind in ["svg", "png", "html"]))
    assert all(segcover.verify(town, path, side="500m") for path in data)
    assert len(geopandas.read_file(tmp_path / "a.gpkg", layer="squares")) == plan.summary.squares
    assert plan._repr_png_() == (tmp_path / "a.png").read_bytes()


def test_array_imports_no_pandas() -> None:
    script = (
        "import sys, segcover; plan = segcover.solve([[0, 0, 5, 5]], side=1);"
        "plan.cover, plan.assignment, plan.certificate, repr(plan);"
        "sys.exit(any(name in sys.modules for name in ['pandas', 'geopandas', 'shapely']))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
