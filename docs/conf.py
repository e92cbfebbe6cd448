"""Sphinx's settings. Build the site with `python docs/build_site.py`."""

import re
from typing import Any

project = "mstate"
author = "The mstate contributors"
copyright = "2026, the mstate contributors"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_dmath_double_inline = True
nb_execution_mode = "off"  # the stored outputs are the ones that the tests check

default_role = "code"
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"

html_theme = "sphinx_book_theme"
html_title = "mstate"
html_static_path = ["_static"]
html_theme_options = {"use_download_button": False, "navbar_persistent": []}
html_show_search_summary = False  # summaries are fetched, which a page opened as a file cannot do
mathjax_path = "tex-svg-full.js"


def list_arguments(
    _app: Any, _kind: str, _name: str, _what: Any, _options: Any, lines: list[str]
) -> None:
    """Docstrings give arguments as "name: meaning", with a hanging indent. Make that a list."""
    in_list = False
    for i, line in enumerate(lines):
        starts = re.match(r"([a-z_]\w*(?:, \w+)*): ", line)
        in_list = bool(line) and (in_list or bool(starts and i and not lines[i - 1]))
        if in_list:
            lines[i] = f"- `{starts[1]}`{line[starts.end(1) :]}" if starts else f"  {line.strip()}"


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", list_arguments)
