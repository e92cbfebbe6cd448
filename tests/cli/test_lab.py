import os

import nbformat
import pytest

from mstate import datasets
from mstate.cli import lab, main


@pytest.fixture
def launched(monkeypatch, tmp_path):
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab, "_launch", lambda command: commands.append(command) or 0)
    return commands


def solutions(folder):
    cells = [c for path in folder.rglob("*.ipynb") for c in nbformat.read(path, 4).cells]
    return [cell for cell in cells if "<summary>Solution" in cell.source]


def test_a_second_copy_restores_what_is_missing_and_keeps_the_students_work(launched, tmp_path):
    assert main(["lab", "--copy-only"]) == 0
    folder = tmp_path / "mstate-course"
    for name in ("notebooks", "widgets"):
        shipped = {path.name for path in datasets.folder(name).glob("*.ipynb")}
        assert {path.name for path in (folder / name).iterdir()} == shipped
    edited, deleted = sorted((folder / "notebooks").iterdir())[:2]
    edited.write_text("my work")
    deleted.unlink()
    assert main(["lab", "--copy-only"]) == 0
    assert edited.read_text() == "my work" and "jupytext" not in nbformat.read(deleted, 4).metadata
    assert not launched


def test_a_handout_without_solutions(launched, tmp_path):
    assert main(["lab", "class", "--copy-only", "--no-solutions"]) == 0
    assert not solutions(tmp_path / "class") and solutions(datasets.folder("notebooks"))


@pytest.mark.parametrize(
    "words",
    [
        "mine --port 9999 --no-browser",
        "--port 9999 --no-browser mine",
        "--port 9999 mine --no-browser",
        "mine -- --port 9999 --no-browser",
    ],
)
def test_other_options_go_to_jupyter(launched, tmp_path, monkeypatch, words):
    monkeypatch.setattr("mstate.course.handout.hand_out", lambda *_, **__: ([], []))
    assert main(["lab", *words.split()]) == 0
    (command,) = launched
    assert command[-3:] == ["--port", "9999", "--no-browser"]
    assert f"--ServerApp.root_dir={tmp_path.resolve() / 'mine'}" in command
    assert "--ServerApp.ip=127.0.0.1" in command
    assert ("--allow-root" in command) == (hasattr(os, "geteuid") and os.geteuid() == 0)


def test_a_file_is_no_folder(launched, tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", "notes"]) == 1
    assert "is a file" in capsys.readouterr().err and not launched
