"""From keywords to the command's arguments, and waiting for its outcome."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._inputs import Sources, is_path
from ._messages import SWITCHES, rewording, sort_remarks
from ._progress import Progress

_POLL_MILLISECONDS = 50


def run(command: str, keywords: dict[str, Any]) -> tuple[_native.Outcome, list[str]]:
    """Returns the outcome and the notes. One Ctrl-C ends the search; a second one is raised."""
    progress, sources = Progress(keywords.pop("progress", False)), Sources()
    with rewording():
        job = _native.Job(_arguments(command, keywords, sources), sources.native)
    notes, is_done, may_interrupt = [], False, command != "verify"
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
    with rewording():
        return job.outcome(), notes


def _arguments(command: str, keywords: dict[str, Any], sources: Sources) -> list[str]:
    given = {name: value for name, value in keywords.items() if value is not None}
    extras: dict[str, dict[str, Any]] = {"input": {}, "sites": {}}
    for role, name in [("input", "weight"), ("sites", "cost")]:
        if not isinstance(given.get(name, ""), str):
            extras[role][name], given[name] = given[name], name

    positional = [sources.add("input", keywords["data"], extras["input"])]
    if command == "verify":
        positional.append(sources.add("cover", keywords["cover"], {}))
    for role in ["sites", "existing", "nodes"] + ["certificate"] * (command == "verify"):
        if role in given:
            given[role] = sources.add(role, given[role], extras.get(role, {}))
    if sources.has_tables and not sources.has_files:
        given.setdefault("decimal", "point")

    flags = []
    for name, value in given.items():
        flag = "--" + name.replace("_", "-")
        if name in SWITCHES:
            if value not in (True, False):
                raise ValueError(f"{name}= must be True or False, not {value!r}")
            flags += [flag] if value else []
        elif name == "output" and isinstance(value, Iterable) and not is_path(value):
            flags += [f"{flag}={_text(name, path)}" for path in value]
        elif name in ("where", "sites_where", "existing_where"):
            flags += [f"{flag}={condition}" for condition in _conditions(value)]
        elif name not in ("data", "cover"):
            flags.append(f"{flag}={_text(name, value)}")
    return [command, *flags, "--", *positional]


def _conditions(given: Any) -> list[str]:
    if not isinstance(given, Mapping):
        return [given] if isinstance(given, str) else list(given)
    listed = {
        key: [kept] if isinstance(kept, str) or not isinstance(kept, Iterable) else kept
        for key, kept in given.items()
    }
    return [f"{key}={','.join(map(str, kept))}" for key, kept in listed.items()]


def _text(name: str, value: Any) -> str:
    if is_path(value):
        return os.fsdecode(value)
    if name == "crs" and hasattr(value, "to_string"):
        return str(value.to_string())
    if name == "crs" and isinstance(value, int):
        return f"EPSG:{value}"
    if isinstance(value, tuple | list | np.ndarray) and np.ndim(value) > 0:
        return ("," if name == "columns" else "x").join(map(str, value))
    return str(value)
