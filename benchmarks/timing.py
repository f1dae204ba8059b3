"""Timing contenders side by side, and the rows in which results are reported."""

import math
import resource
import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """Processor seconds that revax and a peer took for the same work, and the ratio aimed at."""

    workload: str
    peer: str
    seconds: float
    peer_seconds: float
    target: float | None = None
    note: str = ""


def processor_seconds() -> float:
    """This process's time and that of its finished children, since GillesPy2 simulates in a child."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best_seconds(contenders: dict[str, Callable[[], object]], rounds: int = 30) -> dict[str, float]:
    """Each one's least processor time a call. They take turns, so that a busy spell slows them alike."""
    best = dict.fromkeys(contenders, math.inf)
    for _ in range(rounds):
        for name, contender in contenders.items():
            calls, start = 0, processor_seconds()
            while (elapsed := processor_seconds() - start) < 0.01 or not calls:
                contender()
                calls += 1
            best[name] = min(best[name], elapsed / calls)
    return best


def peak_megabytes(action: Callable[[], object]) -> float:
    tracemalloc.start()
    action()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6
