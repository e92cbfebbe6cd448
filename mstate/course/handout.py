"""A student's own copy of the lessons and dashboards."""

from pathlib import Path

import nbformat

from mstate import datasets

FIRST_LESSON = "notebooks/00-start.ipynb"


def hand_out(target: Path, *, solutions: bool = True) -> tuple[list[Path], list[Path]]:
    """Copy what the folder lacks. Returns the files written, and those left as they were."""
    written: list[Path] = []
    kept: list[Path] = []
    for name in ("notebooks", "widgets"):
        (target / name).mkdir(parents=True, exist_ok=True)
        for source in sorted(datasets.folder(name).glob("*.ipynb")):
            copy = target / name / source.name
            is_new = _write_new(copy, _for_student(source, solutions))
            (written if is_new else kept).append(copy)
    return written, kept


def _for_student(source: Path, solutions: bool) -> str:
    notebook = nbformat.read(source, as_version=4)
    # Unpaired, so that no text twin can ever be loaded over the student's work.
    notebook.metadata.pop("jupytext", None)
    if not solutions:
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", ())]
    return nbformat.writes(notebook) + "\n"


def _write_new(path: Path, text: str) -> bool:
    try:
        file = path.open("x", encoding="utf-8")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(text)
    except BaseException:
        path.unlink()  # or half a file would pass for the student's work next time
        raise
    return True
