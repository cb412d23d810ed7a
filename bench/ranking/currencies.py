"""Times the search for every gaining loop of at most four trades through one of 40 currencies.

The peer tries them all with NumPy. Both start from the same matrix of rates, and end with the
loops in order. Usage: python currencies.py [SEED]
"""

import sys
import timeit

import numpy as np
from numpy.typing import NDArray

import meancycle

CURRENCIES = 40


def market(seed: int, noise: float) -> NDArray[np.float64]:
    """Rates from fair prices, less a fee of a thousandth, with noise in each quote."""
    random = np.random.default_rng(seed)
    prices = random.normal(0, 2, CURRENCIES)
    errors = random.normal(0, noise, (CURRENCIES, CURRENCIES))
    return np.exp(prices[:, None] - prices[None, :] - 0.001 + errors)


def with_numpy(rates: NDArray[np.float64]) -> list[list[int]]:
    logs = np.log(rates)
    np.fill_diagonal(logs, -np.inf)
    back, between = logs[1:, 0], logs[1:, 1:]
    one = logs[0, 1:]
    two = one[:, None] + between
    three = two[:, :, None] + between
    three[np.arange(len(one)), :, np.arange(len(one))] = -np.inf
    loops = []
    for trades, paths in enumerate([one, two, three], start=2):
        totals = paths + back
        stops = np.nonzero(totals >= 0)
        means = (totals[stops] / trades).tolist()
        loops += zip(means, (np.transpose(stops) + 1).tolist(), strict=True)
    return [[0, *stops] for _, stops in sorted(loops, reverse=True)]


def with_meancycle(rates: NDArray[np.float64]) -> list[list[int]]:
    logs = np.log(rates)
    np.fill_diagonal(logs, -np.inf)
    found = meancycle.best_cycles(logs, count=None, through=0, max_length=4, bound=0)
    return [loop.cycle for loop in found.cycles]


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    print("| Loops | NumPy, ms | meancycle, ms | Speed-up |\n|--:|--:|--:|--:|")
    for noise in [0.0007, 0.00088, 0.0012]:
        rates = market(seed, noise)
        loops = with_meancycle(rates)
        if loops != with_numpy(rates):
            raise SystemExit("the two lists differ")
        peer, ours = (
            1000 * min(timeit.repeat(lambda f=find, r=rates: f(r), number=1, repeat=200))
            for find in (with_numpy, with_meancycle)
        )
        print(f"| {len(loops)} | {peer:.2f} | {ours:.2f} | {peer / ours:.2f} |")


if __name__ == "__main__":
    main()
