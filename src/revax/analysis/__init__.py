"""What a model's declaration implies: thresholds, equilibria, extinction and sensitivity.

Import from the modules by name, so that a job pays only for the libraries it uses.
"""
