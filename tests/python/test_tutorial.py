"""Runs the tutorial's own text."""

import re
import subprocess
import sys
from pathlib import Path

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def code_in(language):
    return "\n".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", TUTORIAL))


def run(folder, *command):
    (folder / "cell.ode").write_text(code_in("ode"))
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "warning" not in done.stderr.lower()


def test_its_commands_draw_its_pictures_with_no_warning(tmp_path):
    run(tmp_path, "bash", "-e", "-c", code_in("sh"))
    shown = re.findall(r"\(tutorial-(\w+\.png)\)", TUTORIAL)
    assert shown
    assert all((tmp_path / "tour" / picture).exists() for picture in shown)


def test_its_python_gives_no_warning(tmp_path):
    assert "sisr.network" in code_in("python")
    run(tmp_path, sys.executable, "-c", code_in("python"))
