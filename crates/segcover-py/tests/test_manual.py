"""The examples of the manual run, and what they assert holds."""

import doctest
import re
from pathlib import Path

import pytest

import segcover


@pytest.mark.parametrize("page", ["docs/python.md", "crates/segcover-py/README.md"])
def test_examples(page: str, root: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    examples = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
    (tmp_path / "fixtures").symlink_to(root / "fixtures")
    monkeypatch.chdir(tmp_path)
    assert examples
    exec(compile("\n".join(examples), page, "exec"), {})  # noqa: S102


def test_docstring() -> None:
    assert doctest.testmod(segcover) == (0, 2)
