from pathlib import Path

import geopandas
import pandas
import pytest
import shapely


@pytest.fixture
def root() -> Path:
    return Path(__file__).parents[3]


@pytest.fixture
def town(root: Path) -> geopandas.GeoDataFrame:
    """The first links of the bundled town, placed in UTM zone 32 and named by the index."""
    table = pandas.read_csv(root / "fixtures/town.csv", index_col="id").head(200)
    ends = table[["x1", "y1", "x2", "y2"]].to_numpy().reshape(-1, 2, 2) + [500_000, 5_200_000]
    return geopandas.GeoDataFrame(
        table[["customers"]], geometry=shapely.linestrings(ends), crs="EPSG:32632"
    )
