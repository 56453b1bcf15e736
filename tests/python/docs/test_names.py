"""What the manual names in passing exists, so that a renaming leaves no old name behind."""

import functools
import re

import manual
import pytest
from manual import SOURCE

CODE = ("include", "src", "bindings", "subprojects", "examples", "tests")
KINDS = (".c", ".h", ".py", ".sh", ".build", ".txt", ".xml", ".yaml", ".msg", ".srv", ".launch")
HEADERS = [*SOURCE.glob("include/traverse/*.h"), *SOURCE.glob("subprojects/*/include/traverse/*.h")]


@functools.cache
def words_of_the_code():
    files = [path for folder in CODE for path in (SOURCE / folder).rglob("*")]
    files = [path for path in files if path.suffix in KINDS and "compatibility/1" not in str(path)]
    files += [SOURCE / "run", SOURCE / "meson_options.txt"]
    text = " ".join(path.read_text() for path in files)
    return set(re.findall(r"--[\w-]+", text)) | set(re.findall(r"\w+", text))


@pytest.mark.parametrize("page", manual.pages())
def test_names_and_flags_in_sentences_are_in_the_code(page):
    spans = re.findall(r"(?<!`)`([^`\n]+)`(?!`)", (SOURCE / page).read_text())
    named = {word for span in spans for word in re.findall(r"(?i)^--[\w-]+|\btrv_\w+", span)}
    assert named <= words_of_the_code()


def test_the_reference_lists_each_header():
    listed = set(re.findall(r"\w+\.h\b", (SOURCE / "docs/reference.dox").read_text()))
    assert listed == {header.name for header in HEADERS}
