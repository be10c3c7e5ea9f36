"""The site's menu, read from the links of ``index.md``, so that the pages stay plain Markdown."""

import re

from sphinx.application import Sphinx


def add_menu(app: Sphinx, page: str, source: list[str]) -> None:
    """Each heading of the index becomes a group of the menu, with the pages that its table's rows link to."""
    if page != "index":
        return
    for section in source[0].split("\n## ")[1:]:
        heading, _, body = section.partition("\n")
        if pages := re.findall(r"^\| \[[^]]+\]\(([^)#]+)\.md\)", body, re.MULTILINE):
            source[0] += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {heading}", *pages, "```", ""])


def setup(app: Sphinx) -> None:
    """Register the hook."""
    app.connect("source-read", add_menu)
