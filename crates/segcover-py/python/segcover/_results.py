"""What `solve`, `verify` and `curve` return."""

import csv
import io
import json
import os
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, TypeAlias

from . import _native
from ._errors import sort_remarks
from ._frames import Style
from ._run import Question

Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Summary:
    """The fields of the command's `--json`. Those that it leaves out are None."""

    segments: int
    skipped: int = 0
    covered: int = 0
    squares: int = 0
    shape: str | None = None
    cost: float | None = None
    lower_bound: float = 0
    certified_bound: float = 0
    logged_bound: float | None = None
    covered_weight: float | None = None
    upper_bound: float | None = None
    size: float | None = None
    size_bound: float | None = None
    certified_size_bound: float | None = None
    round_scale: float | None = None
    optimal: bool = False
    algorithm: str | None = None
    guarantee: float | None = None
    stopped: str | None = None
    seconds: float | None = None
    unreachable: int | None = None
    plane: str | None = None
    devices: list[dict[str, Any]] | None = None


@dataclass(frozen=True, kw_only=True)
class CurveSummary:
    """The fields of `segcover curve --json`, but for the points."""

    segments: int
    skipped: int
    shape: str
    total_weight: float
    optimal: bool
    stopped: str
    seconds: float


class _Result:
    notes: list[str]
    """What was read of each input."""

    def __init__(
        self, question: Question, outcome: _native.Outcome, notes: list[str], style: Style
    ) -> None:
        self._question, self._held, self._style, self.notes = question, outcome, style, notes
        self._text, text, self._refusal = outcome.report()
        self._json: dict[str, Any] = json.loads(text)

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self._text, self._refusal]))

    @property
    def _outcome(self) -> _native.Outcome:
        return self._held

    def _repr_png_(self) -> bytes | None:
        return self._outcome.png() if self._text else None

    def _fields_of(self, summary: type[Summary | CurveSummary]) -> dict[str, Any]:
        names = {field.name for field in fields(summary)}
        return {name: value for name, value in self._json.items() if name in names}


class Plan(_Result):
    """A cover that the checker has judged. In a notebook it shows as a map.

    Its tables are GeoDataFrames or DataFrames like the input; for an array they are record arrays.
    It can be pickled with its tables. To draw or write the copy reads any input files again.
    """

    def __getstate__(self) -> dict[str, Any]:
        state = {"_question": self._question.again(), "_held": None}
        # A verdict on shapes that could not be judged has no tables.
        with suppress(ValueError):
            for table in ("_stored", "assignment", "certificate", "cover"):
                getattr(self, table)
        return {key: value for key, value in vars(self).items() if key != "_restored"} | state

    @cached_property
    def _stored(self) -> bytes:
        return self._outcome.stored()

    @cached_property
    def _restored(self) -> _native.Outcome:
        question = self._question
        if question.name == "verify":
            return question.start().outcome()
        return _native.restore(question.keywords, question.sources.native(), self._stored)

    @property
    def _outcome(self) -> _native.Outcome:
        return self._held or self._restored

    @cached_property
    def summary(self) -> Summary:
        """The figures, and the bounds on them."""
        return Summary(**self._fields_of(Summary))

    @cached_property
    def cover(self) -> Any:
        """A row for each shape, in the input's coordinates, with the columns of a cover as CSV."""
        table = self._style.table(self._outcome.cover())
        if not self._style.uses_geopandas or "centre" not in table:
            return table
        crs = self._style.crs or self._outcome.crs()
        if self.summary.shape in ("table", "along"):
            return self._style.with_centres(table, crs)
        return self._style.with_outlines(table, self._outcome.outlines(), crs)

    @cached_property
    def assignment(self) -> Any:
        """Which shape covers each link, under the input's index.

        A row that gives several links, or a feature on several pages, comes that many times.
        """
        table = self._style.table(self._outcome.assignment())
        if self._style.index is not None:
            table.index = self._style.index.take(table.pop("record").to_numpy())
        return table

    @cached_property
    def certificate(self) -> Any:
        """The weights that prove the bound, for `verify`. Lengths are text, to keep every digit."""
        names, *rows = csv.reader(io.StringIO(self._outcome.certificate().decode()))
        return self._style.table(
            [
                (name, "int", [int(row[place]) for row in rows])
                if name in ("segment", "weight") and all(row[place] for row in rows)
                else (name, "str", [row[place] for row in rows])
                for place, name in enumerate(names)
            ]
        )

    def write(
        self, *paths: Path, assignment: Path | None = None, certificate: Path | None = None
    ) -> None:
        """Writes the plan in the format of each path's extension: all of the files, or none."""
        remarks = self._outcome.write(list(paths), assignment, certificate)
        sort_remarks(remarks, 2)


class Verdict(Plan):
    """What `verify` found. It is true if the cover is valid."""

    @property
    def valid(self) -> bool:
        """Whether the cover meets the goal."""
        return self._refusal is None

    @property
    def error(self) -> str | None:
        """Why it does not."""
        return self._refusal

    @cached_property
    def uncovered(self) -> list[Any]:
        """The rows that are not covered: labels of the input's index, or else positions from 0."""
        table = self.assignment
        rows = table["record"] if self._style.index is None else table.index
        return list(dict.fromkeys(rows[table["status"] == "uncovered"].tolist()))

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """With `whole`, a place in a gap of each feature that has one."""
        return [(x, y) for x, y in self._json.get("gaps", [])]

    def __bool__(self) -> bool:
        return self.valid


class Curve(_Result):
    """Coverage against budget. In a notebook it shows as a plot."""

    @cached_property
    def summary(self) -> CurveSummary:
        """What was traced, and how the run ended."""
        return CurveSummary(**self._fields_of(CurveSummary))

    @cached_property
    def points(self) -> Any:
        """A row for each budget, with the columns of the curve as CSV."""
        names = ["budget", "covered_weight", "upper_bound", "covered_percent", "squares"]
        columns = {name: [point[name] for point in self._json["points"]] for name in names}
        return self._style.table(
            [
                (name, "int" if all(isinstance(cell, int) for cell in cells) else "float", cells)
                for name, cells in columns.items()
            ]
        )

    def write(self, *paths: Path) -> None:
        """Writes the curve as `.csv`, `.svg` or `.png`: all of the files, or none."""
        self._outcome.write(list(paths), None, None)
