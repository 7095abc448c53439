"""The command's messages, in the words of Python: keywords, exceptions and warnings."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

SWITCHES = frozenset({"at_nodes", "conflict_free", "whole", "unsplit"})
_VALUED = re.compile(
    "side|radius|aspect|margin|sites|cost|existing|budget|target|weight|nodes|layer|sites_layer|"
    "existing_layer|id|columns|crs|lines|decimal|algorithm|epsilon|time_limit|seed|threads|order|"
    "output|assignment|certificate|where|sites_where|existing_where|cover_layer"
)
# What stands after a flag as its value, and not as the next word of the sentence.
_VALUE = (
    r"\d[\w.%]*\w|\d%?|[A-Z][A-Za-z0-9:%]*(?:[.,][A-Za-z0-9]+)*|none|least|auto|exact|ptas|comma"
    r"|point|pieces|vertices|(?:arb|lp|strip|h1|hv1)-[a-z]+"
)
# A user's text comes in double quotes, and is left as it is.
_FLAG = re.compile(
    r'"(?:[^"\\\n]|\\.)*"|'
    rf"(?<![\w-])(--[a-z][a-z-]*[a-z]|-o(?= FILE))(?: <[^>]*>| ({_VALUE})(?!\w))?"
)


class InputWarning(UserWarning):
    """Something about the input that may make the answer other than was meant."""


class _MissingFileError(FileNotFoundError, ValueError):
    """Bad input is a `ValueError`, even if it is the name of a file."""


class _FileError(OSError, ValueError):
    """The same, for a file that is there."""


def _keyword(match: re.Match[str]) -> str:
    flag, value = match.groups()
    name = "output" if flag == "-o" else (flag or "").removeprefix("--").replace("-", "_")
    if name in SWITCHES:
        return f"{name}=True" + (f" {value}" if value else "")
    if not _VALUED.fullmatch(name):
        return match.group()
    if value is None:
        return f"{name}="
    is_bare = re.fullmatch(r"[\d.]+|[A-Z]+", value)
    return f"{name}={value}" if is_bare else f'{name}="{value}"'


def reworded(text: str) -> str:
    """`text` with a keyword in place of each flag, and a function in place of each command."""
    return re.sub(r"\buse segcover (solve|curve)\b", r"use segcover.\1", _FLAG.sub(_keyword, text))


@contextmanager
def rewording() -> Iterator[None]:
    """Rewords the errors of the native module."""
    try:
        yield
    except FileNotFoundError as error:
        raise _MissingFileError(reworded(str(error))) from None
    except OSError as error:
        raise _FileError(reworded(str(error))) from None
    except ValueError as error:
        raise ValueError(reworded(str(error))) from None


def sort_remarks(remarks: list[tuple[bool, str]], depth: int) -> list[str]:
    """Issues the warnings for the caller who is `depth` frames up, and returns the notes."""
    for is_warning, text in remarks:
        if is_warning:
            warnings.warn(reworded(text), InputWarning, stacklevel=depth + 1)
    return [reworded(text) for is_warning, text in remarks if not is_warning]
