"""Steering a flow diagram's arrows round its boxes, and its labels clear of everything.

Points and sizes are complex numbers, in inches.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

_SAMPLE_SPACING = 0.04
_BENDS = (0.17, 0.4, 0.7, 1.0, 1.4, 2.0, 2.8, 3.6)
_STUB_LENGTH = 0.36
_CLASH = 1000.0


@dataclass(eq=False)
class Arrow:
    """A flow between boxes by number, None being the outside. `curve` and `label_centre` are filled in."""

    source: int | None
    target: int | None
    label: str
    label_size: complex
    infection: bool
    curve: np.ndarray
    label_centre: complex = 0j

    @property
    def inner(self) -> bool:
        return self.source is not None and self.target is not None


def _gap(points: np.ndarray, centres: np.ndarray | complex, sizes: np.ndarray | complex) -> np.ndarray:
    """How far points lie outside rectangles; negative inside."""
    offset = points - centres
    return np.maximum(np.abs(offset.real) - sizes.real / 2, np.abs(offset.imag) - sizes.imag / 2)


class Sheet:
    """Each arrow and label in turn takes its best place given the others, and then gets to think again."""

    def __init__(self, centres: np.ndarray, box: complex, arrows: list[Arrow]) -> None:
        self.centres, self.box, self.arrows = centres, box, arrows

    def settle(self) -> bool:
        """Place everything, and say whether that was possible without an overlap."""
        inner = [arrow for arrow in self.arrows if arrow.inner]
        stubs = [arrow for arrow in self.arrows if not arrow.inner]
        choices = [(arrow, self._curves(arrow)) for arrow in inner]
        choices.sort(key=lambda choice: len(choice[1][0][1]))
        for _ in range(2):
            costs = [self._route(arrow, curves) for arrow, curves in choices]
        placed: list[Arrow] = []
        for _ in range(2):
            label_costs = []
            for arrow in [*(arrow for arrow, _ in choices), *stubs]:
                placed = [other for other in placed if other is not arrow]
                place = self._stub if arrow in stubs else self._label
                label_costs.append(place(arrow, placed))
                placed.append(arrow)
        return max([*costs, *label_costs], default=0.0) < _CLASH

    def _curves(self, arrow: Arrow) -> list[tuple[float, np.ndarray]]:
        """Cubic curves from box to box, each with the cost of its shape and of the boxes it comes near."""
        boxes = np.array([arrow.source, arrow.target])
        start, end = self.centres[boxes]
        others = np.delete(self.centres, boxes)
        length = abs(end - start)
        along = (end - start) / length
        share = np.linspace(0.0, 1.0, int(1.3 * length / _SAMPLE_SPACING))
        rest = 1.0 - share
        # Arrows both ways between two boxes run side by side.
        paired = any((other.target, other.source) == (arrow.source, arrow.target) for other in self.arrows)
        shift = 0.08j * along if paired else 0j
        curves = []
        for first, last, reach in _shapes(length):
            leaving = start + along * (reach * length + 1j * first)
            arriving = end + along * (-reach * length + 1j * last)
            curve = shift + rest**3 * start + share**3 * end
            curve += 3 * rest * share * (rest * leaving + share * arriving)
            curve = self._trimmed(curve, start, end)
            clearance = _gap(curve[:, None], others, self.box).min(initial=1.0)
            cost = 7.0 * (first != 0) + 2.0 * (abs(first) + abs(last) + abs(first - last)) / length
            cost += _CLASH * (clearance < 0.05) + 60 * max(0.2 - clearance, 0.0)
            curves.append((cost, curve))
        return curves

    def _trimmed(self, curve: np.ndarray, start: complex, end: complex) -> np.ndarray:
        """The part between the two boxes, in even steps."""
        travelled = np.concatenate([[0.0], np.abs(np.diff(curve)).cumsum()])
        fine = np.interp(np.arange(0.0, travelled[-1], _SAMPLE_SPACING / 4), travelled, curve)
        outside = np.flatnonzero((_gap(fine, start, self.box) > 0.02) & (_gap(fine, end, self.box) > 0.02))
        return fine[np.linspace(outside[0], outside[-1], len(outside) // 4 + 2).astype(int)]

    def _ink(self, arrow: Arrow) -> np.ndarray:
        """The points of every other arrow."""
        return np.concatenate([[1e6 + 0j], *(other.curve for other in self.arrows if other is not arrow)])

    def _route(self, arrow: Arrow, curves: list[tuple[float, np.ndarray]]) -> float:
        ink, best = self._ink(arrow), np.inf
        for cost, curve in sorted(curves, key=lambda choice: choice[0]):
            if cost >= best:
                break
            # A square crossing touches few points; running alongside another arrow touches many.
            nearby = ink[_gap(ink, *_bounds(curve)) < 0.1]
            touching = np.sum(np.abs(curve[:, None] - nearby) < 0.09, axis=1)
            cost += 0.06 * np.sum(touching**2) + 5.0 * np.count_nonzero(touching[[0, -1]])
            if cost < best:
                best, arrow.curve = cost, curve
        return best

    def _crowding(self, arrow: Arrow, spots: np.ndarray, placed: list[Arrow]) -> np.ndarray:
        """The cost of centring the label on each of `spots`; near another arrow it could be misread."""
        size, spots = arrow.label_size, spots[:, None]
        centres = np.array([*self.centres, *(other.label_centre for other in placed)])
        sizes = np.array([*(self.box for _ in self.centres), *(other.label_size for other in placed)])
        to_boxes = _gap(spots, centres, sizes + size).min(axis=1)
        to_ink = _gap(self._ink(arrow), spots, size).min(axis=1)
        to_own = _gap(arrow.curve, spots, size).min(axis=1, initial=1.0)
        clashes = 1.0 * (to_boxes < 0.02) + (to_ink < 0.02) + (to_own < 0.01)
        return _CLASH * clashes + 60 * np.maximum(0.2 - to_ink, 0) + 20 * np.maximum(0.2 - to_boxes, 0)

    def _label(self, arrow: Arrow, placed: list[Arrow]) -> float:
        shares = np.tile(np.linspace(0.1, 0.9, 25), 2)
        samples = (shares * (len(arrow.curve) - 1)).round().astype(int)
        tangents = np.gradient(arrow.curve)[samples]
        normals = np.repeat([1j, -1j], 25) * tangents / np.abs(tangents)
        spots = arrow.curve[samples] + normals * (_reach(normals, arrow.label_size) + 0.05)
        costs = self._crowding(arrow, spots, placed) + 3 * np.abs(shares - 0.5) - 0.1 * normals.imag
        arrow.label_centre = spots[costs.argmin()]
        return float(costs.min())

    def _stub(self, arrow: Arrow, placed: list[Arrow]) -> float:
        """A short arrow to or from the outside, on the box's freest side, labelled at its loose end."""
        entering = arrow.source is None
        node = arrow.target if entering else arrow.source
        centre = self.centres[node]
        turns = np.arange(24)
        directions = np.exp(2j * np.pi * turns / 24)
        edges = centre + directions * (_ray_exit(directions, self.box) + 0.02)
        curves = edges[:, None] + directions[:, None] * np.linspace(0.0, _STUB_LENGTH, 10)
        spots = curves[:, -1] + directions * _ray_exit(directions, arrow.label_size + 0.08 + 0.08j)
        arrow.curve = curves[0, :0]
        nearest = np.abs(curves[..., None] - self._ink(arrow)).min(axis=(1, 2))
        costs = self._crowding(arrow, spots, placed) + 200 * np.maximum(0.16 - nearest, 0)
        for other in placed:
            costs += _CLASH * (_gap(curves, other.label_centre, other.label_size).min(axis=1) < 0.03)
        outwards = 1j if centre.imag > self.centres.imag.mean() else -1j
        costs += 0.5 * (turns % 6 > 0) + 0.5 * np.abs(directions - (-1 if entering else outwards))
        best = costs.argmin()
        arrow.curve, arrow.label_centre = curves[best, :: -1 if entering else 1], spots[best]
        return float(costs[best])


def _shapes(length: float) -> list[tuple[float, float, float]]:
    """How far aside a curve's two control points lie, and their distance from its ends as a share."""
    bends = [side * bend for bend in _BENDS if bend < length for side in (1, -1)]
    shapes = [(bend, bend, 0.25) for bend in (0.0, *bends)]
    if length > 2.5:
        shapes += [(first, last, 0.05) for first in bends[2:] for last in bends[2:]]
    return shapes


def _bounds(points: np.ndarray) -> tuple[complex, complex]:
    """The centre and size of the rectangle round `points`."""
    size = complex(np.ptp(points.real), np.ptp(points.imag))
    return complex(points.real.min(), points.imag.min()) + size / 2, size


def _reach(directions: np.ndarray, size: complex) -> np.ndarray:
    """How far a rectangle extends from its centre along each direction."""
    return (np.abs(directions.real) * size.real + np.abs(directions.imag) * size.imag) / 2


def _ray_exit(directions: np.ndarray, size: complex) -> np.ndarray:
    """Where a ray from a rectangle's centre leaves it."""
    return 0.5 / np.maximum(np.abs(directions.real) / size.real, np.abs(directions.imag) / size.imag)
