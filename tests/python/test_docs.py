"""The Python in the manual runs, one page at a time."""

import re
import shutil

import pytest

SMALLER = {"courses=640": "courses=8, touch_episodes=100"}


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_snippets_run(page, source, data, tmp_path, monkeypatch):
    shutil.copy(data / "clouds/anymal_stairs.pcd", tmp_path / "scan.pcd")
    shutil.copy(source / "examples/robots/scout.yaml", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    first, *others = re.findall(r"```python\n(.*?)```", (source / page).read_text(), re.DOTALL)
    names = {}
    exec(first, names)
    assert len(first.splitlines()) <= 6
    assert (names["decision"].verdict, names["decision"].posture) == ("go", "L")  # stairs go up
    for snippet in others:
        for full, small in SMALLER.items():
            snippet = snippet.replace(full, small)
        exec(snippet, names)
