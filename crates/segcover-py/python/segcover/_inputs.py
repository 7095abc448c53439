"""From frames and arrays to the sources that the readers take in place of files."""

import csv
import io
import os
import sys
from typing import Any

import numpy as np

from . import _native

_LINKS = ("input", "network")
# The columns of an array of each width, where it is not the network.
_ARRAY_COLUMNS = {
    "sites": {1: ["node"], 2: ["x", "y"], 3: ["x", "y", "cost"]},
    "existing": {1: ["node"], 2: ["x", "y"], 4: ["xmin", "ymin", "xmax", "ymax"]},
    "cover": {2: ["x", "y"], 4: ["xmin", "ymin", "xmax", "ymax"]},
    "nodes": {3: ["id", "x", "y"]},
    "certificate": {2: ["segment", "weight"]},
}


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_of(value: object, module: str, name: str) -> bool:
    """Whether `value` is of that class, whose module is not imported just to ask."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def as_frame(value: Any) -> Any:
    """`value` as a DataFrame or a GeoDataFrame, or None if it is neither."""
    if is_of(value, "geopandas", "GeoSeries"):
        return sys.modules["geopandas"].GeoDataFrame(geometry=value.rename("geometry"))
    return value if is_of(value, "pandas", "DataFrame") else None


def has_geometry(frame: Any) -> bool:
    return is_of(frame, "geopandas", "GeoDataFrame") and frame.active_geometry_name in frame


class Sources:
    """The data of one call, as values that can be pickled."""

    def __init__(self) -> None:
        self._calls: list[tuple[str, tuple[Any, ...]]] = []
        self.has_tables = False
        self.has_ids_only = False
        """Whether a flat list holds ids of a table's sites."""

    def native(self) -> _native.Inputs:
        inputs = _native.Inputs()
        for method, arguments in self._calls:
            getattr(inputs, method)(*arguments)
        return inputs

    def keep(self, method: str, *arguments: Any) -> None:
        self._calls.append((method, arguments))

    def add(self, role: str, value: Any, extra: dict[str, Any]) -> str:
        """Takes the data for `role`, with `extra` columns, and returns the name that it has."""
        if is_path(value):
            if extra:
                raise ValueError(f"{role} is a file, so {next(iter(extra))}= must name a column")
            return os.fsdecode(value)
        name, frame = f"<{role}>", as_frame(value)
        if frame is not None and any(isinstance(label, str | tuple) for label in frame.columns):
            self._add_frame(name, role, frame, extra)
        elif role == "devices":
            self.add_columns(name, _records(value), [])
        elif isinstance(value, np.ndarray) and value.dtype.names:
            columns = [(column, value[column].tolist()) for column in value.dtype.names]
            self.add_columns(name, columns, extra_columns(extra, len(value)))
        else:
            self._add_array(name, role, value, extra)
        return name

    def add_zones(self, role: str, position: int, value: Any) -> str:
        """Takes one source of zones, and returns the name that it has."""
        name = f"<{role} {position + 1}>" if position else f"<{role}>"
        if is_path(value):
            return os.fsdecode(value)
        if is_of(value, "shapely", "Geometry"):
            self.keep("add_shapes", name, [value.wkb], None, [])
        elif (frame := as_frame(value)) is not None:
            self._add_frame(name, role, frame, {})
        else:
            raise ValueError(f"{role} must be a path, a GeoDataFrame, a GeoSeries or a polygon")
        return name

    def _add_frame(self, name: str, role: str, frame: Any, extra: dict[str, Any]) -> None:
        geometry = frame.active_geometry_name if has_geometry(frame) else None
        columns = [
            (str(label), _cells(frame.iloc[:, place]))
            for place, label in enumerate(frame.columns)
            if geometry is None or frame.dtypes.iloc[place] != "geometry"
        ]
        columns += _index_columns(role, frame.index, {label.lower() for label, _ in columns})
        aligned = {key: _aligned(key, values, frame.index) for key, values in extra.items()}
        added = extra_columns(aligned, len(frame))
        if geometry is None:
            self.add_columns(name, columns, added)
        else:
            shapes = sys.modules["shapely"].to_wkb(frame.geometry.to_numpy()).tolist()
            self.keep("add_shapes", name, shapes, _definition(frame.crs), _with(columns, added))

    def _add_array(self, name: str, role: str, value: Any, extra: dict[str, Any]) -> None:
        names = _ARRAY_COLUMNS.get(role, {2: [], 4: []})
        if self.has_ids_only and role in ("sites", "existing", "cover"):
            names = names | {1: ["site"]}
        try:
            array = np.asanyarray(value, dtype=float if role in _LINKS else object)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"{role} must be a path, a GeoDataFrame, a DataFrame or an array of numbers"
            ) from error
        array = np.ma.filled(array, np.nan)
        if array.ndim == 1 and (1 in names or len(array) == 0):
            array = array.reshape(len(array), 1 if len(array) or self.has_ids_only else 2)
        if array.ndim != 2 or array.shape[1] not in names:
            widths = " or ".join(map(str, names))
            raise ValueError(f"{role} must have rows of {widths} values, not shape {array.shape}")
        added = extra_columns(extra, len(array))
        if role in _LINKS:
            self.keep("add_array", name, array.tobytes(), array.shape[1] == 4, added)
        else:
            columns = list(zip(names[array.shape[1]], array.T.tolist(), strict=True))
            self.add_columns(name, columns, added)

    def add_columns(
        self, name: str, columns: list[tuple[str, list[Any]]], added: list[tuple[str, list[Any]]]
    ) -> None:
        columns, text = _with(columns, added), io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(label for label, _ in columns)
        # The reader would pass over an empty row, and the later ones would lose their places.
        blank = ["NaN"] * len(columns)
        rows = zip(*(cells for _, cells in columns), strict=True)
        writer.writerows(
            row if any(cell is not None and str(cell).strip() for cell in row) else blank
            for row in rows
        )
        self.keep("add_table", name, text.getvalue().encode(errors="replace"))
        self.has_tables = True


def _records(rows: Any) -> list[tuple[str, list[Any]]]:
    """The columns of a list of dicts."""
    if not isinstance(rows, list | tuple) or not all(isinstance(row, dict) for row in rows):
        raise ValueError("devices must be a path, a DataFrame, or a list of dicts")
    names = dict.fromkeys(name for row in rows for name in row)
    return [(str(name), [row.get(name) for row in rows]) for name in names]


def _with(
    columns: list[tuple[str, list[Any]]], added: list[tuple[str, list[Any]]]
) -> list[tuple[str, list[Any]]]:
    """The added columns take the place of any with their names."""
    return [own for own in columns if own[0].lower() not in dict(added)] + added


def _cells(values: Any) -> list[Any]:
    """A Series or an Index as None, bool, int, float and str."""
    return [
        None if is_missing else _cell(value)
        for value, is_missing in zip(values.tolist(), values.isna().tolist(), strict=True)
    ]


def _cell(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    is_number = isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**63)
    return value if is_number else str(value).encode(errors="replace").decode()


def _aligned(name: str, values: Any, index: Any) -> Any:
    """A Series goes by its labels, as it does everywhere in pandas."""
    if not is_of(values, "pandas", "Series") or values.index.equals(index):
        return values
    if not values.index.is_unique or not index.isin(values.index).all():
        raise ValueError(
            f"{name}= is a Series, but lacks one value for each label of the frame\n"
            "  give .to_numpy() to match them by position"
        )
    return values.reindex(index)


def extra_columns(extra: dict[str, Any], rows: int) -> list[tuple[str, list[Any]]]:
    columns = []
    for name, values in extra.items():
        wanted = f"{name}= must be the name of a column, or a number for each of the {rows} rows"
        try:
            numbers = np.asarray(values, dtype=float)
        except (TypeError, ValueError) as error:
            raise ValueError(wanted) from error
        if numbers.shape != (rows,) or np.isinf(numbers).any():
            raise ValueError(wanted)
        columns.append((name, [None if np.isnan(own) else own for own in numbers.tolist()]))
    return columns


def _index_columns(role: str, index: Any, taken: set[str]) -> list[tuple[str, list[Any]]]:
    """The index, under a name that makes it the id of a row which has no other."""
    if role in ("cover", "certificate"):
        return []
    levels = [(level, name) for level, name in enumerate(index.names) if name is not None]
    named = [(str(name), _cells(index.get_level_values(level))) for level, name in levels]
    if role == "devices":
        is_named = named or taken & {"name", "device", "type", "model", "id"}
        fallback = [] if is_named else ["name"]
    elif role == "nodes":
        fallback = [] if named or any("id" in name for name in taken) else ["id"]
    else:
        fallback = ["label"]
    labels = [(name, [_cell(label) for label in index.tolist()]) for name in fallback]
    return [column for column in named + labels if column[0].lower() not in taken]


def _definition(crs: Any) -> str | None:
    if crs is None:
        return None
    authority = crs.to_authority(min_confidence=100)
    is_known = authority is not None and authority[0] in ("EPSG", "ESRI")
    return ":".join(authority) if is_known else str(crs.to_wkt())
