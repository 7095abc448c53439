"""A question as plain values, and waiting for its outcome."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Number
from typing import Any

from . import _native
from ._errors import sort_remarks
from ._inputs import Sources, is_path
from ._progress import Progress
from ._tables import add_amounts, add_table

_POLL_MILLISECONDS = 50
# The keywords that may give a number for each row, and whose rows those are.
_AMOUNTS = {"weight": "data", "times": "data", "cost": "sites", "reach": "sites"}
_AMOUNTS |= {"capacity": "sites"}


@dataclass(frozen=True)
class Question:
    """Its keywords name data by the names that it has among the sources."""

    name: str
    keywords: dict[str, Any]
    sources: Sources
    files: dict[str, str | list[str]]
    """The absolute path of each keyword that is a file to read, or those of several."""

    @classmethod
    def of(cls, name: str, keywords: dict[str, Any]) -> "Question":
        given = {key: _plain(key, value) for key, value in keywords.items() if value is not None}
        extras: dict[str, dict[str, Any]] = {"data": {}, "sites": {}}
        for key, role in _AMOUNTS.items():
            if not isinstance(given.get(key, ""), str):
                extras[role][key], given[key] = given[key], key

        sources = Sources()
        files: dict[str, str | list[str]] = {}
        needed = ["data"] * ("table" not in given) + ["cover"] * (name == "verify")
        others = ["data", "sites", "existing", "nodes", "network", "devices"]
        others += ["certificate"] * (name == "verify")
        others += ["assignment"] * (name == "verify" and not is_path(given.get("assignment", "")))
        if "table" in given:
            given["table"] = add_table(sources, keywords["table"], "pairs" in given)
            if is_path(keywords["table"]):
                files["table"] = os.path.abspath(keywords["table"])
            for key in [key for key in extras if extras[key] and key not in given]:
                given[key] = add_amounts(sources, key, keywords["table"], extras[key])
                others.remove(key)
            sources.has_ids_only = True
        if extras["sites"] and "sites" not in given:
            key = next(iter(extras["sites"]))
            raise ValueError(f"{key}= gives a number for each site, so it needs sites=")
        for key in dict.fromkeys(needed + [key for key in others if key in given]):
            role, value = "input" if key == "data" else key, keywords[key]
            given[key] = sources.add(role, value, extras.get(key, {}))
            if is_path(value):
                files[key] = os.path.abspath(value)
        for key in [key for key in ("avoid", "inside", "background") if key in given]:
            several = keywords[key] if isinstance(keywords[key], list | tuple) else [keywords[key]]
            given[key] = [sources.add_zones(key, at, own) for at, own in enumerate(several)]
            if any(map(is_path, several)):
                named = zip(several, given[key], strict=True)
                files[key] = [os.path.abspath(own) if is_path(own) else name for own, name in named]
        if sources.has_tables and not files:
            given.setdefault("decimal", "point")
        return cls(name, given, sources, files)

    def again(self) -> "Question":
        """The same from any folder, with nothing to write."""
        written = ["output", "assignment", "trace", "proof"]
        written += ["certificate"] * (self.name == "solve")
        kept = {key: value for key, value in self.keywords.items() if key not in written}
        return Question(self.name, kept | self.files, self.sources, self.files)

    def start(self) -> _native.Job:
        return _native.Job(self.name, self.keywords, self.sources.native())


def run(name: str, keywords: dict[str, Any]) -> tuple[Question, _native.Outcome, list[str]]:
    """Returns the outcome and the notes. One Ctrl-C ends the search; a second one is raised."""
    progress = Progress(keywords.pop("progress", False))
    question = Question.of(name, keywords)
    job = question.start()
    notes, is_done, may_interrupt = [], False, name != "verify"
    try:
        while not is_done:
            try:
                is_done = job.wait(_POLL_MILLISECONDS)
                progress.show(job.status())
                notes += sort_remarks(job.take_remarks(), 3)
            except KeyboardInterrupt:
                if not may_interrupt:
                    raise
                may_interrupt = False
                job.interrupt()
    finally:
        job.interrupt()
        progress.clear()
    return question, job.outcome(), notes


def _plain(key: str, value: Any) -> Any:
    """`value`, if the request takes it as it is, or else the form that it takes."""
    if key == "crs" and hasattr(value, "to_string"):
        return str(value.to_string())
    if key == "crs" and isinstance(value, int):
        return f"EPSG:{value}"
    if key in ("times", "capacity") and isinstance(value, Number):
        return str(value)
    if key in ("columns", "pairs") and isinstance(value, str):
        return value.split(",")
    if key.endswith("where") and isinstance(value, Mapping):
        return [f"{name}={','.join(map(str, _several(kept)))}" for name, kept in value.items()]
    return value


def _several(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
