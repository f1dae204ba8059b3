"""Deterministic and exact stochastic solutions of a model, by compiled kernels."""

from revax.solve.ode import solve, solve_batch
from revax.solve.stochastic import Passages, first_passages, simulate_paths
from revax.solve.trajectory import Trajectory

__all__ = ["Passages", "Trajectory", "first_passages", "simulate_paths", "solve", "solve_batch"]
