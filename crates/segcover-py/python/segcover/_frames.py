"""From typed columns to the kind of table that suits the input."""

import importlib
import importlib.util
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._inputs import as_frame, has_geometry, is_path

Columns = list[tuple[str, str, list[Any]]]
Outlines = tuple[bytes, list[int], list[int]]

_NULLABLE = {"bool": "boolean", "int": "Int64"}
# These keep one type whether or not a value is missing.
_OPTIONAL = frozenset({"square", "existing", "end", "north", "east", "south", "west"})


@dataclass(frozen=True)
class Style:
    """Which libraries the results use, and what they take over from an input frame."""

    uses_pandas: bool
    uses_geopandas: bool
    index: Any = None
    crs: Any = None

    @classmethod
    def of(cls, data: Any, table: Any = None, sites: Any = None) -> "Style":
        if data is None and table is not None:
            styles = [cls.of(table), cls.of(sites)]
            return cls(any(own.uses_pandas for own in styles), styles[1].uses_geopandas)
        frame = as_frame(data)
        if frame is not None:
            is_geo = has_geometry(frame)
            return cls(True, is_geo, frame.index, frame.crs if is_geo else None)
        if is_path(data):
            return cls(_is_installed("pandas"), _is_installed("geopandas"))
        return cls(False, False)

    def table(self, columns: Columns) -> Any:
        if not self.uses_pandas:
            arrays = {name: _array(name, kind, cells) for name, kind, cells in columns}
            fields = [(name, array.dtype) for name, array in arrays.items()]
            return np.rec.fromarrays(list(arrays.values()), dtype=fields)
        pandas = importlib.import_module("pandas")
        return pandas.DataFrame(
            {
                name: pandas.array(cells, dtype=_NULLABLE[kind])
                if kind in _NULLABLE and _may_lack(name, cells)
                else _array(name, kind, cells)
                for name, kind, cells in columns
            }
        )

    def with_centres(self, table: Any, crs: str | None) -> Any:
        geopandas = importlib.import_module("geopandas")
        table = table.rename(columns={"geometry": "site_geometry"})
        points = geopandas.points_from_xy(table["x"], table["y"])
        return geopandas.GeoDataFrame(table, geometry=points, crs=crs)

    def with_outlines(self, table: Any, outlines: Outlines, crs: str | None) -> Any:
        geopandas, shapely = map(importlib.import_module, ["geopandas", "shapely"])
        floats, corner_counts, ring_counts = outlines
        owners = np.repeat(np.arange(len(corner_counts)), corner_counts)
        rings = shapely.linearrings(np.frombuffer(floats).reshape(-1, 2), indices=owners)
        parts, ends = shapely.polygons(rings), np.cumsum(ring_counts, dtype=int)
        shapes = [
            parts[end - 1] if count == 1 else shapely.multipolygons(parts[end - count : end])
            for end, count in zip(ends, ring_counts, strict=True)
        ]
        table = table.rename(columns={"geometry": "site_geometry"})
        return geopandas.GeoDataFrame(table, geometry=geopandas.GeoSeries(shapes), crs=crs)


def _is_installed(module: str) -> bool:
    return importlib.util.find_spec(module) is not None


def _may_lack(name: str, cells: list[Any]) -> bool:
    return name in _OPTIONAL or None in cells


def _array(name: str, kind: str, cells: list[Any]) -> Any:
    """numpy has no missing whole number, so a column that may lack one has floats and NaN."""
    if kind == "str":
        return np.array(cells, dtype=object)
    return np.array(cells, dtype=float if _may_lack(name, cells) else kind)
