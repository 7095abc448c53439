"""Paper, scale and orientation."""

from pathlib import Path

import geopandas
import shapely

import segcover


def test_a_book_from_a_frame(tmp_path: Path) -> None:
    lines = shapely.linestrings([[[0, 0], [0, 6000]], [[20000, 0], [26000, 0]]])
    ways = geopandas.GeoSeries(lines, crs="EPSG:32632").translate(500_000, 5_000_000)
    plan = segcover.solve(ways, paper="A4", scale=25000, turn=True, background=ways.buffer(50))
    assert plan.cover["orientation"].tolist() == ["portrait", "landscape"]
    assert segcover.verify(ways, plan.cover, paper="A4", scale="1:25000", turn=True).valid
    plan.write(tmp_path / "book.pdf")
    assert (tmp_path / "book.pdf").read_bytes().startswith(b"%PDF")
    least = segcover.solve(ways, paper=(210, 297), scale="least", budget=2, turn=True)
    assert least.summary.round_scale == 25000
