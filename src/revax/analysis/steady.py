"""The equations of an endemic steady state, and Newton's method on many starts at once."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from revax.analysis.structure import SparseFunction, cached_per_system, derivatives, null_space, roles

if TYPE_CHECKING:
    from revax.model import System

_SMALLEST_PREVALENCE = 1e-14


@cached_per_system
def _flow_function(system: System) -> SparseFunction:
    """Each flow's derivatives by the active compartments and, in the last column, its rate."""
    rates = [flow.rate for flow in system.flows]
    slopes = derivatives(rates, [system.states[index] for index in roles(system).active])
    return SparseFunction(system, np.column_stack([slopes, np.array(rates, dtype=object)]))


class SteadyEquations:
    """A system without its tallies. A point is a row of counts for the active compartments.

    The equations of the infected compartments are divided by the infected total, so the disease-free
    state is not a root and endemic roots beside it stay well conditioned. Each conserved total takes
    the place of an equation that the others imply.
    """

    def __init__(self, system: System, parameters: np.ndarray, initial: np.ndarray) -> None:
        self.system, self.parameters, self.initial = system, parameters, initial
        self.active = roles(system).active
        self.infected = np.isin(self.active, roles(system).infected)
        self.stoichiometry = system.stoichiometry[self.active].astype(float)
        self.conserved = self._conservation_laws()
        self.implied = self._implied_equations()

    def flows(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rates of the flows at one point or many, and their derivatives."""
        with np.errstate(all="ignore"):
            table = _flow_function(self.system)(self.states(points).T, self.parameters)
        return table[..., -1], table[..., :-1]

    def states(self, points: np.ndarray) -> np.ndarray:
        """Whole state vectors, with the tallies at their starting counts."""
        states = np.tile(self.initial, (*points.shape[:-1], 1))
        states[..., self.active] = points
        return states

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        return self.stoichiometry @ self.flows(point)[1]

    def eigenvalues(self, point: np.ndarray) -> np.ndarray:
        """Largest real part first, without the zero that each conserved total would add."""
        basis = null_space(self.conserved)
        values = np.linalg.eigvals(basis.T @ self.jacobian(point) @ basis)
        return np.sort_complex(values)[::-1]

    def linearise(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The residual, its Jacobian, and the largest residual relative to the flows that make it."""
        rates, slopes = self.flows(points)
        residual, jacobian = rates @ self.stoichiometry.T, self.stoichiometry @ slopes
        throughput = np.abs(rates) @ np.abs(self.stoichiometry.T)
        throughput += 1e-3 * throughput[..., self.infected].max(axis=-1, keepdims=True)
        cases = points[..., self.infected].sum(axis=-1, keepdims=True)
        divisor = np.where(self.infected, cases, 1.0)
        residual, throughput = residual / divisor, throughput / divisor
        jacobian -= (residual * self.infected)[..., None] * self.infected
        jacobian /= divisor[..., None]
        residual[..., self.implied] = (points - self.initial[self.active]) @ self.conserved.T
        throughput[..., self.implied] = np.abs(points) @ np.abs(self.conserved.T)
        jacobian[..., self.implied, :] = self.conserved
        return residual, jacobian, (np.abs(residual) / (throughput + 1e-300)).max(axis=-1)

    def roots(self, starts: np.ndarray) -> list[np.ndarray]:
        """The distinct non-negative endemic roots that Newton's method reaches from `starts`."""
        roots: list[np.ndarray] = []
        points = starts
        with np.errstate(all="ignore"):
            for _ in range(60):
                cases = points[:, self.infected].sum(axis=1)
                points = points[cases > _SMALLEST_PREVALENCE * points.sum(axis=1)]
                if not len(points):
                    break
                residual, jacobian, error = self.linearise(points)
                usable = np.isfinite(jacobian).all(axis=(1, 2)) & np.isfinite(error)
                steps = _solve_each(jacobian[usable], -residual[usable])
                points, growth = self._advance(points[usable], steps)
                converged = (error[usable] < 1e-11) & (np.abs(growth) < 1e-4)
                for point in points[converged]:
                    if not any(self._coincide(point, root) for root in roots):
                        roots.append(point)
                points = _merged(points[~converged])
        return [root for root in roots if self._isolated(root)]

    def _isolated(self, root: np.ndarray) -> bool:
        """False on a line of equilibria, as between two identical strains, which no list could hold."""
        scales = np.where(self.infected, root[self.infected].sum(), root.sum())
        jacobian = self.linearise(root)[1] * scales
        row_sizes = np.abs(jacobian).max(axis=1) + 1e-300
        row_sizes[self.infected] = row_sizes[self.infected].max()
        singular = np.linalg.svd(jacobian / row_sizes[:, None], compute_uv=False)
        return bool(singular[-1] > 1e-13 * singular[0])

    def _coincide(self, first: np.ndarray, second: np.ndarray) -> bool:
        cases = first[self.infected].sum()
        # Beside the threshold, rounding in R0 limits how well the few cases are known.
        tolerance = np.where(self.infected, 1e-6 * cases, 1e-6 * first) + 1e-13 * first.sum()
        return bool(np.all(np.abs(first - second) <= tolerance))

    def _advance(self, points: np.ndarray, steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Take the steps in the infected total and its shares, without leaving the positive counts."""
        infected, infected_steps = points[:, self.infected], steps[:, self.infected]
        cases = infected.sum(axis=1, keepdims=True)
        growth = infected_steps.sum(axis=1, keepdims=True) / cases
        shares = np.maximum(infected * (1.0 - growth) + infected_steps, 0.0)
        shares /= shares.sum(axis=1, keepdims=True)
        moved = np.maximum(points + steps, 0.01 * points)
        moved[:, self.infected] = shares * cases * np.clip(1.0 + growth, 0.01, 100.0)
        return moved, growth[:, 0]

    def _conservation_laws(self) -> np.ndarray:
        """Rows of weights whose totals never change, read from the equations at scattered states.

        This also finds what the stoichiometry alone does not show, such as births that equal deaths.
        """
        size = len(self.active)
        scale = self.initial[self.active].sum() or 1.0
        points = scale * np.random.default_rng(0).uniform(0.1, 1.9, (3 * size, size)) / size
        changes = self.flows(points)[0] @ self.stoichiometry.T
        laws = null_space(changes[np.isfinite(changes).all(axis=1)]).T
        return np.where(np.abs(laws) > 1e-10, laws, 0.0)

    def _implied_equations(self) -> list[int]:
        """One equation for each conservation law, by elimination that prefers the uninfected."""
        laws, chosen = self.conserved.copy(), []
        for row in range(len(laws)):
            law = laws[row].copy()
            pivot = int(np.argmax(np.abs(law) * np.where(self.infected, 1e-3, 1.0)))
            laws -= np.outer(laws[:, pivot] / law[pivot], law)
            chosen.append(pivot)
        return chosen


def _solve_each(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return (np.linalg.pinv(matrices) @ vectors[..., None])[..., 0]


def _merged(points: np.ndarray) -> np.ndarray:
    """Keep one of each group of searches that have met."""
    keys = np.round(1e4 * np.log(points + 1e-300)) @ np.sqrt(np.arange(2, points.shape[1] + 2))
    return points[np.unique(keys, return_index=True)[1]]
