"""Random numbers as a pure function of (seed, iteration, ant, draw), by SplitMix64.

No generator holds state, so threads, rewinding and forking cannot change a run.
"""

import numpy as np

from ssmfas.solver.kernels.compiler import INT, inner_kernel, kernel

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inner_kernel
def split_key(key: np.uint64, index: int) -> np.uint64:
    """Output number `index` of the stream `key`; it can be the key of another stream."""
    z = key + np.uint64(index + 1) * _GOLDEN
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inner_kernel
def ant_key(seed: np.uint64, t: int, ant: int) -> np.uint64:
    return split_key(split_key(split_key(seed, INT(0)), t), ant)


@inner_kernel
def uniform(key: np.uint64, draw: int) -> float:
    """A number in [0, 1)."""
    return float(split_key(key, draw) >> np.uint64(11)) * 2.0**-53


@kernel
def fill_draws(seed: np.uint64, t: int, draws: np.ndarray) -> None:
    """What `construct` draws first at each ant's each stop: to choose a city, and to be greedy."""
    for ant in range(draws.shape[0]):
        key = ant_key(seed, t, ant)
        for stop in range(draws.shape[1]):
            own = split_key(key, stop) if stop else key
            draws[ant, stop, 0], draws[ant, stop, 1] = uniform(own, INT(0)), uniform(own, INT(-1))
