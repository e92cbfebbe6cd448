"""Build the course, manual and API reference as a static site that works offline.

python docs/build_site.py   # then open build/site/index.html
"""

import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
MATHJAX = "3.2.2"


def gather(source: Path) -> None:
    """One tree for Sphinx, laid out like the repository so that relative links hold."""
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns("*.py", "__*"))
    shutil.copytree(ROOT / "data", source / "data")
    shutil.copy(ROOT / "docs" / "conf.py", source)
    contents = source / "docs" / "contents.md"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    front = re.sub(r"\[([^]]+)\]\((?:LICENSE|CITATION\.cff)\)", r"\1", readme)  # not pages
    (source / "index.md").write_text(front + contents.read_text(encoding="utf-8"), encoding="utf-8")
    contents.unlink()
    for path in [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("widgets/*.ipynb")]:
        notebook = nbformat.read(path, as_version=4)
        notebook.metadata.pop("jupytext", None)
        notebook.metadata.language_info["pygments_lexer"] = "ipython3"
        for cell in notebook.cells:
            if "alt" in cell.metadata:
                cell.metadata["mystnb"] = {"image": {"alt": cell.metadata.alt}}
        (source / path.parent.name).mkdir(exist_ok=True)
        nbformat.write(notebook, source / path.relative_to(ROOT))


def add_mathjax(static: Path) -> None:
    """MathJax as one file, with its fonts inside, so that formulas need no network."""
    package = BUILD / f"mathjax-{MATHJAX}.tgz"
    if not package.exists():
        npm = shutil.which("npm") or sys.exit("The site gets MathJax with npm. Install Node.js.")
        subprocess.run([npm, "pack", "--silent", f"mathjax@{MATHJAX}"], cwd=BUILD, check=True)
    static.mkdir()
    with tarfile.open(package) as archive:
        for inside, name in (("es5/tex-svg-full.js",) * 2, ("LICENSE", "mathjax-licence.txt")):
            file = archive.extractfile(f"package/{inside}")
            assert file is not None
            (static / Path(name).name).write_bytes(file.read())


if __name__ == "__main__":
    source, site = BUILD / "site-source", BUILD / "site"
    for folder in (source, site):
        shutil.rmtree(folder, ignore_errors=True)
    gather(source)
    add_mathjax(source / "_static")
    sys.exit(
        build_main(
            ["-q", "-W", "--keep-going", "-d", str(source / ".cache"), str(source), str(site)]
        )
    )
