"""Sphinx's configuration. `make docs` builds the manual as a site that needs no network."""

import re
import tomllib
from pathlib import Path

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.util import logging

ROOT = Path(__file__).parents[1]
# What follows the name of a function, as in "dim V". Browsers give it no width unless asked to.
APPLIED_TO = "<mo>&ApplyFunction;</mo>"
APPLIED_WITH_A_SPACE = '<mspace width="0.17em"></mspace>'

project = "heegaard-census"
release = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
source_suffix = {".md": "markdown"}
smartquotes_action = (
    "D"  # dashes only, since the quotes in docstrings are those of Python's strings
)

# These make the site read a page as GitHub does.
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 4

default_role = "literal"  # a docstring's `name` is code, as in Markdown
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_custom_sections = [("Attributes", "params_style")]  # so that two can share an entry
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False
html_math_renderer = "mathml"
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def readme_as_home_page(app, page, source):
    """The README is the home page, so links into it and out of it change."""
    if page == "index":
        readme = (ROOT / "README.md").read_text("utf-8")
        # Its paths start at the top of the repository, and the site's at docs/.
        readme = re.sub(r'(\]\(|src=")(?!https:|#)', r"\1../", readme).replace("../docs/", "")
        source[0] = readme + sidebar(source[0])
    else:
        source[0] = source[0].replace("](../README.md", "](index.md")


def sidebar(contents):
    """The site's navigation, from the headings and links of index.md."""
    trees = []
    for section in contents.split("\n## ")[1:]:
        caption = section.splitlines()[0]
        links = re.findall(r"^\| \[(.+?)\]\((.+?)\)", section, re.MULTILINE)
        entries = "\n".join(f"{title} <{page}>" for title, page in links)
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n")
    return "".join(trees)


def link_to_pages(app, what, name, member, options, lines):
    """A docstring names a page of the manual as docs/page.md. On the site that is a link."""
    lines[:] = [re.sub(r"docs/([\w-]+)\.md", r":doc:`/\1`", line) for line in lines]


def write_mathml(writer, node):
    """Browsers typeset MathML themselves, so the site loads no script or font for it."""
    try:
        formula = tex2mathml(node.astext(), as_block=isinstance(node, nodes.math_block))
    except MathError as error:
        logging.getLogger(__name__).warning(f"cannot typeset: {error}", location=node)
    else:
        writer.body.append(formula.replace(APPLIED_TO, APPLIED_WITH_A_SPACE))
    raise nodes.SkipNode


def setup(app):
    app.connect("source-read", readme_as_home_page)
    app.connect("autodoc-process-docstring", link_to_pages)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
