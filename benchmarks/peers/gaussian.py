"""Usage: gaussian.py TABLE LOW HIGH REPEATS.

Fits scikit-learn's Gaussian mixtures, with three starts, to additive log-ratios. Prints the
median seconds of the fit, then the labels that BIC chooses.
"""

import statistics
import sys
import time

import numpy as np
from sklearn.mixture import GaussianMixture


def search(ratios: np.ndarray, low: int, high: int) -> GaussianMixture:
    fits = [GaussianMixture(k, n_init=3, random_state=1).fit(ratios) for k in range(low, high + 1)]
    return min(fits, key=lambda fit: fit.bic(ratios))


def main(table: str, low: int, high: int, repeats: int) -> None:
    logs = np.log(np.genfromtxt(table, delimiter="\t", skip_header=1)[:, 1:] + 0.5)
    ratios = logs[:, :-1] - logs[:, -1:]
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        best = search(ratios, low, high)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))
    print(*best.predict(ratios))


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:5]))
