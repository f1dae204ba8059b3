"""The compiled ODE driver: Dormand and Prince's 5(4) pair, landing on every output time and jump.

Parameter sets are stored in groups, a row for each variable and a column for each set. A group is eight
sets wide, or one for a lone solve; either way it is a run of whole vectors, so one driver serves both.
"""

from __future__ import annotations

import math
from collections import namedtuple
from typing import Any

from revax.solve.lanes import absolute, inlined, lane, load, maximum, power, run_kernel, shift, spread, store
from revax.solve.layout import FAILED, FINISHED, LANES

# The pace is reviewed after so many steps that land on nothing. If the rest would take more than the
# limit, the equations are stiff or blowing up, and an explicit method is the wrong one.
_STEPS_PER_REVIEW = 1_000
_STEP_LIMIT, _STEPS_PER_OUTPUT = 100_000, 20

# `span` is the distance from one group to the next, in every array of the work space.
Shape = namedtuple("Shape", "setup evaluate width compartments parameters vectors span outputs")


@inlined
def _step(
    shape: Shape, t: float, h: float, y: Any, k1: Any, new: Any, k7: Any, constants: Any, scratch: Any
) -> None:
    """Advance one group from `y` to `new`, and leave its estimated error at the start of `scratch`."""
    span, evaluate, vectors = shape.span, shape.evaluate, shape.vectors
    k2, k3, k4 = shift(scratch, span), shift(scratch, 2 * span), shift(scratch, 3 * span)
    k5, k6 = shift(scratch, 4 * span), shift(scratch, 5 * span)
    for i in range(vectors):
        store(new, i, load(y, i) + h / 5 * load(k1, i))
    run_kernel(evaluate, t + h / 5, new, constants, k2)
    for i in range(vectors):
        store(new, i, load(y, i) + 3 / 40 * h * load(k1, i) + 9 / 40 * h * load(k2, i))
    run_kernel(evaluate, t + 3 / 10 * h, new, constants, k3)
    for i in range(vectors):
        part = load(y, i) + 44 / 45 * h * load(k1, i) - 56 / 15 * h * load(k2, i)
        store(new, i, part + 32 / 9 * h * load(k3, i))
    run_kernel(evaluate, t + 4 / 5 * h, new, constants, k4)
    for i in range(vectors):
        part = load(y, i) + 19372 / 6561 * h * load(k1, i) - 25360 / 2187 * h * load(k2, i)
        store(new, i, part + 64448 / 6561 * h * load(k3, i) - 212 / 729 * h * load(k4, i))
    run_kernel(evaluate, t + 8 / 9 * h, new, constants, k5)
    for i in range(vectors):
        part = load(y, i) + 9017 / 3168 * h * load(k1, i) - 355 / 33 * h * load(k2, i)
        part = part + 46732 / 5247 * h * load(k3, i) + 49 / 176 * h * load(k4, i)
        store(new, i, part - 5103 / 18656 * h * load(k5, i))
    run_kernel(evaluate, t + h, new, constants, k6)
    for i in range(vectors):
        first, third, fourth, fifth, sixth = load(k1, i), load(k3, i), load(k4, i), load(k5, i), load(k6, i)
        slope = 35 / 384 * first + 500 / 1113 * third + 125 / 192 * fourth - 2187 / 6784 * fifth
        store(new, i, load(y, i) + h * (slope + 11 / 84 * sixth))
        error = 71 / 57600 * first - 71 / 16695 * third + 71 / 1920 * fourth - 17253 / 339200 * fifth
        store(scratch, i, error + 22 / 525 * sixth)
    run_kernel(evaluate, t + h, new, constants, k7)


@inlined
def _error_ratio(vectors: int, y: Any, new: Any, k7: Any, scratch: Any, rtol: float, atol: float) -> float:
    """The largest error per unit of time over its tolerance, or infinity if anything is not finite."""
    worst = poison = spread(0.0)
    for i in range(vectors):
        size = maximum(absolute(load(y, i)), absolute(load(new, i)))
        ratio = absolute(load(scratch, i) - 1 / 40 * load(k7, i)) / (atol + rtol * size)
        worst = maximum(ratio, worst)
        poison = poison + 0.0 * (ratio + size)
    worst = worst + poison
    largest = 0.0
    for index in range(LANES):
        value = lane(worst, index)
        largest = maximum(largest, value if value == value else math.inf)
    return largest


@inlined
def _gather(shape: Shape, table: Any, columns: int, sets: int, groups: int, target: Any) -> None:
    """Copy a table with a row for each set into groups. Spare lanes repeat the last set."""
    for group in range(groups):
        for place in range(shape.width):
            source = min(group * shape.width + place, sets - 1) * columns
            for column in range(columns):
                target[group * shape.span + column * shape.width + place] = table[source + column]


@inlined
def _apply_jump(shape: Shape, jump: Any, groups: int, values: Any) -> None:
    for parameter in range(shape.parameters):
        value = jump[1 + parameter]
        if value == value:
            for group in range(groups):
                for place in range(shape.width):
                    values[group * shape.span + parameter * shape.width + place] = value


@inlined
def _record(shape: Shape, rows: Any, y: Any, slope: Any, sets: int, stride: int, result: Any) -> bool:
    """Write one time's outputs and say whether all are finite. Row r of the slope is given as ~r."""
    finite = True
    for index in range(sets):
        at = index // LANES * shape.span + index % LANES
        for output in range(shape.outputs):
            row = rows[output]
            value = y[at + row * shape.width] if row >= 0 else slope[at + ~row * shape.width]
            result[index * stride + output] = value
            finite &= absolute(value) < math.inf
    return finite


def integrate(
    plan: Any,
    times: Any,
    count: int,
    jumps: Any,
    parameters: Any,
    initial: Any,
    sets: int,
    rtol: float,
    atol: float,
    longest: float,
    work: Any,
    result: Any,
) -> int:
    """Solve `sets` parameter sets on shared steps. `plan` is a Shape followed by the output rows."""
    shape = Shape(plan[0], plan[1], plan[2], plan[3], plan[4], plan[5], plan[6], plan[7])
    groups = (sets + LANES - 1) // LANES
    size = groups * shape.span
    y, slope, new, new_slope = work, shift(work, size), shift(work, 2 * size), shift(work, 3 * size)
    values, constants, scratch = shift(work, 4 * size), shift(work, 5 * size), shift(work, 6 * size)
    _gather(shape, initial, shape.compartments, sets, groups, y)
    _gather(shape, parameters, shape.parameters, sets, groups, values)

    t, proposal, done, stale = 0.0, 0.1, 0, True
    steps, reviewed = 0, 0.0
    while True:
        while jumps[0] <= t:
            _apply_jump(shape, jumps, groups, values)
            jumps, stale = shift(jumps, 1 + shape.parameters), True
        if stale:
            for group in range(groups):
                at = group * shape.span
                run_kernel(shape.setup, t, shift(values, at), constants, shift(constants, at))
                run_kernel(shape.evaluate, t, shift(y, at), shift(constants, at), shift(slope, at))
            stale = False
        while times[done] <= t:
            place = shift(result, done * shape.outputs)
            if not _record(shape, shift(plan, len(shape)), y, slope, sets, count * shape.outputs, place):
                return FAILED
            done += 1
            if done == count:
                return FINISHED

        stop = min(times[done], jumps[0])
        while t < stop:
            lands = stop - t <= proposal
            h = stop - t if lands else min(proposal, (stop - t) / 2)
            if not lands:
                steps += 1
                if steps % _STEPS_PER_REVIEW == 0:
                    ahead = _STEPS_PER_REVIEW * (times[count - 1] - t) / (t - reviewed)
                    if not steps + ahead <= _STEP_LIMIT + _STEPS_PER_OUTPUT * count:
                        return FAILED
                    reviewed = t
            error = 0.0
            for group in range(groups):
                at = group * shape.span
                start, end, end_slope = shift(y, at), shift(new, at), shift(new_slope, at)
                _step(shape, t, h, start, shift(slope, at), end, end_slope, shift(constants, at), scratch)
                error = max(
                    error, h * _error_ratio(shape.vectors, start, end, end_slope, scratch, rtol, atol)
                )
            if error <= 1.0:
                t = stop if lands else t + h
                y, new, slope, new_slope = new, y, new_slope, slope
            # A good step that was cut short says nothing against the proposal.
            if not (lands and error < 0.5):
                proposal = min(longest, h * min(5.0, max(0.1, 0.9 * power(error, -0.2))))
