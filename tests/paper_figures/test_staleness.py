"""A committed notebook is stale if it was edited, or if changed source now prints something else."""

import base64
import io
import json

import pytest
from click.testing import CliRunner
from PIL import Image

from paper_figures import runner, staleness
from paper_figures.cli import main

TEXT = "regret 0.601, gap 3e-14"


def executed(text=TEXT, black=0, code="print()", source="older", scale="quick"):
    """A notebook as the runner leaves it, whose picture has this many black pixels of 10,000."""
    png = io.BytesIO()
    Image.frombytes("L", (100, 100), bytes(black) + b"\xff" * (10_000 - black)).save(png, "png")
    outputs = [{"text": [text]}, {"data": {"image/png": base64.b64encode(png.getvalue()).decode()}}]
    cell = {"cell_type": "code", "metadata": {"tags": ["parameters"]}, "source": code, "outputs": outputs}
    notebook = {"cells": [cell]}
    return notebook | {"metadata": {"dpfoa": staleness.stamp(notebook, source) | {"scale": scale}}}


@pytest.mark.parametrize(
    ("now", "reason"),
    [
        ({}, None),
        ({"text": "regret 0.601, gap 1.5e-09", "black": 10}, None),
        ({"text": "regret 0.602, gap 3e-14"}, "code cell 1 shows '0.601,' where the code now gives '0.602,'"),
        ({"text": "regret 0.601, gap 3e-04"}, "code cell 1 shows '3e-14' where the code now gives '3e-04'"),
        ({"text": f"{TEXT} more"}, "code cell 1 shows '' where the code now gives 'more'"),
        ({"black": 100}, "code cell 1 now draws another picture"),
    ],
)
def test_after_a_change_to_the_source_the_outputs_decide(now, reason):
    assert staleness.why_stale(executed(), lambda: executed(**now)) == reason


def test_with_the_same_source_nothing_is_run_so_no_machine_can_disagree():
    assert staleness.why_stale(executed(source=staleness.code_digest()), pytest.fail) is None


@pytest.mark.parametrize("edit", [{"source": "print(1)"}, {"outputs": [{"text": "regret 0.1"}]}])
def test_an_edit_to_code_or_output_is_noticed(edit):
    notebook = executed(source=staleness.code_digest())
    notebook["cells"][0] |= edit
    assert "edited" in staleness.why_stale(notebook, pytest.fail)


def test_only_a_copy_by_todays_code_from_the_same_cells_is_reused():
    today = staleness.code_digest()
    assert staleness.can_stand_for(executed(source=today), executed())
    others = executed(), executed(source=today, code="agents = 4"), executed(source=today, scale="full")
    assert not any(staleness.can_stand_for(copy, executed()) for copy in others)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setenv("DPFOA_SCALE", "quick")
    for folder in "notebooks", "out":
        (tmp_path / folder).mkdir()
    (tmp_path / "notebooks" / "trial.ipynb").write_text(json.dumps(executed()))
    return tmp_path


@pytest.mark.parametrize(("text", "status", "message"), [(TEXT, 0, "Up to date"), ("other", 1, "--refresh trial")])
def test_the_command_checks_against_the_copy_that_tox_made(checkout, text, status, message):
    (checkout / "out" / "trial.ipynb").write_text(json.dumps(executed(text, source=staleness.code_digest())))
    done = CliRunner().invoke(main, ["--check", "--out", str(checkout / "out")])
    assert done.exit_code == status and message in done.output


@pytest.mark.parametrize(
    ("code", "scale", "replaced"),
    [("full_scale()", "quick", (True, False)), ("full_scale()", "full", (False, True)), ("", "quick", (True, True))],
)
def test_a_quick_refresh_leaves_the_manuals_full_scale_pictures(checkout, code, scale, replaced):
    out = checkout / "out"
    (out / "trial.ipynb").write_text(json.dumps(executed("fresh", code=code, scale=scale)))
    (out / "trial.section.json").write_text(json.dumps({"notebook": "trial.ipynb", "pictures": [{"name": "one"}]}))
    (out / "one.png").touch()
    runner.refresh(out / "trial.ipynb")
    notebook, picture = checkout / "notebooks" / "trial.ipynb", checkout / "docs" / "figures" / "one.png"
    assert ("fresh" in notebook.read_text(), picture.exists()) == replaced
