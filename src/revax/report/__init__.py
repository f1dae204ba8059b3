"""Figures, notebook pages and the site."""
