"""From a frame or a matrix to the table of which site reaches which demand."""

import os
import sys
from typing import Any

import numpy as np

from ._inputs import Sources, as_frame, extra_columns, is_path

_NAME = "<table>"
_ID_HEADINGS = ("id", "demand", "name")


def add_table(sources: Sources, table: Any, has_pairs: bool) -> str:
    """A frame has ids, as a file does. The rows and columns of a matrix go by their order."""
    frame = as_frame(table)
    if is_path(table):
        return os.fsdecode(table)
    if frame is not None:
        # Without its index, a frame of distances alone would lose a site to the demand's ids.
        is_plain = frame.index.names == [None] and frame.index.dtype.kind in "iu"
        text = frame.to_csv(index=not (is_plain and (has_pairs or _starts_with_ids(frame))))
        sources.keep("add_table", _NAME, text.encode(errors="replace"))
        sources.has_tables = True
        return _NAME
    if _is_sparse(table):
        matrix = table.tocoo(copy=True)
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        matrix = _dense(table)
        rows, columns = np.nonzero(~np.isnan(matrix) & (matrix != np.inf))
        values = matrix[rows, columns]
    cells = [own.astype(np.uint32).tobytes() for own in (rows, columns)]
    sources.keep("add_matrix", _NAME, matrix.shape, *cells, values.astype(float).tobytes())
    return _NAME


def add_amounts(sources: Sources, role: str, table: Any, extra: dict[str, Any]) -> str:
    """Weights or costs, for a demand or for sites that have no data of their own."""
    key, values = next(iter(extra.items()))
    if hasattr(values, "index") and hasattr(values, "iloc"):
        ids = [("id", values.index.tolist())]
    elif is_path(table) or as_frame(table) is not None:
        raise ValueError(f"{key}= must name a column, or be a Series under the table's ids")
    else:
        ids = [("id", list(range(np.size(values))))]
    name = "<input>" if role == "data" else f"<{role}>"
    sources.add_columns(name, ids, extra_columns(extra, len(ids[0][1])))
    return name


def _starts_with_ids(frame: Any) -> bool:
    """Whole numbers are ids if they are called so, count up, or stand before fractions."""
    if frame.shape[1] == 0 or not isinstance(frame.columns[0], str):
        return False
    first, kinds = frame.iloc[:, 0], [dtype.kind for dtype in frame.dtypes]
    if kinds[0] not in "iu":
        return kinds[0] not in "fb"
    counts_up = len(first) > 3 and first.is_monotonic_increasing
    is_apart = first.is_unique and (counts_up or set(kinds[1:]) == {"f"})
    return bool(is_apart or frame.columns[0].lower() in _ID_HEADINGS)


def _is_sparse(table: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(table)


def _dense(table: Any) -> Any:
    wanted = "table must be a path, a DataFrame, or a matrix with a row for each demand"
    try:
        matrix = np.asarray(np.ma.filled(np.asanyarray(table, dtype=float), np.nan))
    except (TypeError, ValueError) as error:
        raise ValueError(wanted) from error
    if matrix.ndim != 2:
        raise ValueError(f"{wanted}, not shape {matrix.shape}")
    return matrix
