"""peer_sklearn.py FILE ROWS COLUMNS: the median seconds of PCA('mle'), and its choice."""

import statistics
import sys
import time

import numpy
from sklearn.decomposition import PCA


def main(file: str, rows: int, columns: int) -> None:
    data = numpy.fromfile(file).reshape((rows, columns), order="F")
    times: list[float] = []
    for _ in range(3):
        start = time.perf_counter()
        chosen: int = PCA("mle").fit(data).n_components_
        times.append(time.perf_counter() - start)
    print(statistics.median(times), chosen)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
