"""Keywords, errors, Ctrl-C, progress and the command."""

import _thread
import inspect
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pytest

import segcover

# No machine proves the optimum of this soon.
HARD = np.random.default_rng(0).uniform(0, 30, (6000, 2))


def command(*arguments: str) -> subprocess.CompletedProcess[str]:
    program = Path(sys.executable).with_name("segcover")
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=False)


@pytest.mark.parametrize("name", ["solve", "verify", "curve"])
def test_each_flag_is_a_keyword(name: str) -> None:
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command(name, "--help").stdout, re.MULTILINE)
    keywords = set(inspect.signature(getattr(segcover, name)).parameters)
    assert {flag.replace("-", "_") for flag in flags} - {"help", "version", "json"} == keywords - {
        "data",
        "cover",
        "progress",
    }


def test_command_has_the_exit_status() -> None:
    outcome = command("solve", "absent.csv", "--side", "1")
    assert outcome.returncode == 2 and "absent.csv" in outcome.stderr


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        ([[0, 0]], {}, "side="),
        ([[0, 0]], {"side": 1, "radius": 1}, "radius="),
        ([[0, 0]], {"side": -1}, "side="),
        ([[0, 0]], {"side": "least"}, "budget="),
        ([[0, 0]], {"side": 1, "unsplit": True}, "whole=True"),
        ([[0, 0]], {"radius": 1, "algorithm": "arb-sweep"}, 'algorithm="auto"'),
        ([[0, 0]], {"side": 1, "sites": [[9, 9]]}, "no site reaches"),
        ([[0, 0]], {"side": 1, "budget": 1, "weight": [1, 2]}, "weight="),
        ([[0, 0]], {"side": 1, "threads": 0}, "threads="),
        ([[0, 0]], {"side": 1, "at_nodes": "no"}, "True or False"),
        ([[0, 0, 0]], {"side": 1}, "2 or 4"),
        ([[0, 0], [np.inf, 0]], {"side": 1}, "2"),
        ([[0, 0], [1e300, 0]], {"side": 1}, "2"),
        ({"a": 1}, {"side": 1}, "must be a path"),
        (None, {"side": 1}, "input"),
        (pandas.DataFrame({"rank": [1], "kind": ["x"]}), {"side": 1}, "columns="),
        ("absent.csv", {"side": 1}, "absent.csv"),
    ],
)
def test_bad_input_is_a_value_error_without_flags(
    data: Any, options: dict[str, Any], expected: str
) -> None:
    with pytest.raises(ValueError, match=expected) as raised:
        segcover.solve(data, **options)
    assert "--" not in str(raised.value)


@pytest.mark.parametrize(
    ("name", "options"),
    [("solve", {"side": 1}), ("solve", {"side": "least", "budget": 600}), ("curve", {"side": 1})],
)
def test_ctrl_c_returns_the_best_so_far(name: str, options: dict[str, Any]) -> None:
    # A process in the background ignores Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only because the solver has released the lock.
    threading.Timer(0.3, _thread.interrupt_main).start()
    result = getattr(segcover, name)(HARD, **options, time_limit=60)
    assert result.summary.stopped == "interrupt"
    assert name == "curve" or segcover.verify(HARD, result.cover, **options).valid


def test_long_run_shows_progress(capsys: pytest.CaptureFixture[str]) -> None:
    segcover.solve(HARD, side=1, time_limit=1.5, progress=True)
    assert "1 s: " in capsys.readouterr().err


@pytest.mark.parametrize("where", ["kind=a,b", ["kind", "kind=b,a"], {"kind": ["a", "b"]}])
def test_where_picks_rows(where: Any) -> None:
    points = pandas.DataFrame({"x": [0, 10, 20], "y": 0, "kind": ["a", "b", "c"]})
    assert segcover.solve(points, side=1, where=where).summary.squares == 2


def test_no_cover_has_its_own_exception() -> None:
    with pytest.raises(segcover.NoCoverError):
        segcover.solve([[0, 0]], side=1, sites=[[9, 9]])
    with pytest.raises(ValueError) as raised:
        segcover.solve([[0, 0]], side=-1)
    assert not isinstance(raised.value, segcover.NoCoverError)


def test_warnings_have_keywords_and_keep_the_users_text() -> None:
    points = pandas.DataFrame({"x": [0, 10], "y": 0, "--side": [1, None]})
    with pytest.warns(segcover.InputWarning) as caught:
        segcover.solve(points, side=1, weight="--side")
    first, second = (str(warning.message) for warning in caught)
    assert "where --side has no value" in first and second.startswith("weight= does not")


@pytest.mark.parametrize("options", [{"side": 1}, {"radius": "least", "budget": 2}])
def test_pickled_plan_is_the_same_plan(options: dict[str, Any], tmp_path: Path) -> None:
    points = pandas.DataFrame({"x": [0, 1, 10], "y": 0}, index=["a", "b", "c"])
    plan = segcover.solve(points, **options)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(plan))))
    assert (copy.summary, repr(copy)) == (plan.summary, repr(plan)) and len(copy.cover) == 2
    for name, own in [("plan", plan), ("copy", copy)]:
        own.write(tmp_path / f"{name}.json", tmp_path / f"{name}.svg")
    for kind in ["json", "svg"]:
        assert (tmp_path / f"copy.{kind}").read_text() == (tmp_path / f"plan.{kind}").read_text()
    verdict = pickle.loads(pickle.dumps(segcover.verify(points, [[0, 0]], side=2)))
    assert verdict.uncovered == ["c"] and verdict._repr_png_().startswith(b"\x89PNG")


def test_pickled_plan_notices_that_its_file_has_changed(tmp_path: Path) -> None:
    path = tmp_path / "points.csv"
    path.write_text("x,y\n0,0\n9,0\n")
    stored = pickle.dumps(segcover.solve(path, side=1))
    path.write_text("x,y\n0,0\n5,0\n")
    copy = pickle.loads(stored)
    assert len(copy.cover) == 2
    with pytest.raises(ValueError, match="has changed"):
        copy.write(tmp_path / "plan.csv")
