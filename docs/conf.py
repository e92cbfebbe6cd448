"""Sphinx's settings. Build the site with `python docs/build_site.py`."""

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
html_theme_options = {"use_download_button": False}
mathjax_path = "tex-svg-full.js"
