import nbformat
import pytest
from nbclient import NotebookClient

# By notebook: how many pictures it draws, and what must hold once it has run.
EXPECTED = {
    "scan_to_decision": (
        5,
        """
assert (decision.verdict, decision.posture) == ("go", "L")
assert (fused.verdict, fused.posture) == ("go", "L")
assert abs(dem.heights[15, 2] - 0.144) < 0.03
assert run.outcome == "crossed"
""",
    ),
    "blind_patch": (
        4,
        """
assert (foil.outcome, pit.outcome, armless.outcome) == ("crossed", "stopped", "stopped")
assert foil.touches > 0 and pit.touches > 0 and armless.touches == 0
assert before.verdict == "explore" and before.touch
assert (after.verdict, after.reason) == ("go", "felt")
""",
    ),
    "train_your_own": (
        3,
        """
assert model.robot.name == fitted.robot.name == "scout"
assert len(examples.labels) == 5 * len(dems)
assert run.outcome == rerun.outcome == "crossed"
""",
    ),
}


def read(source, name):
    return nbformat.read(source / "examples" / "notebooks" / f"{name}.ipynb", 4)


def test_every_notebook_is_run_and_stored_without_outputs(source):
    assert {path.stem for path in source.glob("examples/notebooks/*.ipynb")} == set(EXPECTED)
    for name in EXPECTED:
        assert not any(cell.get("outputs") for cell in read(source, name).cells)


def test_a_decision_takes_at_most_six_lines(source):
    cells = read(source, "scan_to_decision").cells
    first = next(cell.source for cell in cells if cell.cell_type == "code")
    assert "traverse.decide(" in first
    assert len(first.splitlines()) <= 6


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_a_notebook_runs_and_draws(name, source, tmp_path, monkeypatch):
    for variable in ("TMPDIR", "IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook, (pictures, checks) = read(source, name), EXPECTED[name]
    notebook.cells.append(nbformat.v4.new_code_cell(checks))

    folder = source / "examples" / "notebooks"
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) == pictures
    assert not any("Warning" in output.get("text", "") for output in outputs)
