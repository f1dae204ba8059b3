"""Fitting a model to a series, and what the series can support. Import the modules by name."""
