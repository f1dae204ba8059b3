"""Numbered random streams, so that results do not depend on how work is split."""

from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from revax.errors import InputError


class Purpose(IntEnum):
    """Keeps apart the streams of different jobs that are given one seed."""

    START = 0
    REPLICATE = 1
    PREDICTION = 2
    EXPERIMENT = 3


def stream(seed: int, purpose: Purpose, index: int) -> np.random.Generator:
    if seed < 0:
        raise InputError(f"the seed is {seed}; use a whole number from 0 up")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(purpose, index)))


def streams(seed: int, purpose: Purpose, which: int | range) -> Iterator[tuple[int, np.random.Generator]]:
    """The first `which` streams, or those in the range, each with its number."""
    for index in numbered(which, purpose):
        yield index, stream(seed, purpose, index)


def numbered(which: int | range, purpose: Purpose) -> range:
    indices = which if isinstance(which, range) else range(which)
    if not indices or min(indices[0], indices[-1]) < 0:
        raise InputError(f"{which} {purpose.name.lower()}s were asked for; ask for at least one, from 0 up")
    return indices
