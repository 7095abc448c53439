"""Exceptions and warnings. The native module raises the former by their names."""

import warnings


class InputWarning(UserWarning):
    """Something about the input that may make the answer other than was meant."""


class NoCoverError(ValueError):
    """The input is sound, but no cover meets the goal."""


class MissingFileError(FileNotFoundError, ValueError):
    """Bad input is a `ValueError`, even if it is the name of a file."""


class FileError(OSError, ValueError):
    """The same, for a file that is there."""


def sort_remarks(remarks: list[tuple[bool, str]], depth: int) -> list[str]:
    """Issues the warnings for the caller who is `depth` frames up, and returns the notes."""
    for is_warning, text in remarks:
        if is_warning:
            warnings.warn(text, InputWarning, stacklevel=depth + 1)
    return [text for is_warning, text in remarks if not is_warning]
