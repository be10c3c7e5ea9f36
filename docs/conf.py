"""How Sphinx builds the manual as a site: ``tox -e docs``."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).with_name("extensions")))

project = "dpfoa"
release = installed_version("dpfoa")
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "formulas", "navigation", "reference"]
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
smartquotes = False
highlight_language = "none"

autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True

html_theme = "furo"
html_title = f"dpfoa {release}"
html_math_renderer = "mathml"
html_show_copyright = False
html_copy_source = False
