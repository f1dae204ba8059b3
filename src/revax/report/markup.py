"""Markdown to HTML that needs no network: mathematics becomes MathML, and raw HTML stays text."""

from __future__ import annotations

import html
import re
from functools import cache
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin


def markdown_to_html(text: str) -> str:
    return str(_parser().render(text))


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    return parser.use(anchors_plugin).use(dollarmath_plugin, renderer=_mathml, allow_digits=False)


def _mathml(latex: str, options: dict[str, Any]) -> str:
    mathml = convert(latex, display="block" if options["display_mode"] else "inline")
    # latex2mathml copies the content of \text{} without escaping it.
    return re.sub(r"<(?!/?m[a-z]+(?: [a-z]+=\"[^\"<>]*\")* ?/?>)", html.escape("<"), mathml)
