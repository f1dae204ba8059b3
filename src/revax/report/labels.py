"""What a table or figure is called on a page."""

from __future__ import annotations

import re


def label(name: str) -> str:
    """'figure_4_3' is the paper's 'Figure 4.3'; a table or figure of our own has no number."""
    numbered = re.fullmatch(r"(table|figure)_([A-Z]?\d[\d_]*[a-z]?)", name)
    return f"{numbered[1].title()} {numbered[2].replace('_', '.')}" if numbered else ""


def title(name: str) -> str:
    """The paper's number, or else the name in words."""
    words = re.sub(r"\b(prcc|r0)\b", lambda short: short[0].upper(), name.replace("_", " "))
    return label(name) or words[0].upper() + words[1:]
