"""A single-row predict from Python, against scikit-learn's on a forest of the same size."""

import timeit

from sklearn.datasets import make_friedman1
from sklearn.ensemble import RandomForestRegressor

import traverse

SIZE = {"n_estimators": 32, "max_depth": 12, "random_state": 0}


def seconds_per_row(forest, rows):
    each = [row[None] for row in rows]
    best = min(timeit.repeat(lambda: [forest.predict(row) for row in each], number=1, repeat=5))
    return best / len(each)


def main():
    x, y = make_friedman1(11000, 20, noise=1, random_state=0)
    times = []
    for kind in (RandomForestRegressor, traverse.Forest):
        forest = kind(**SIZE).fit(x[1000:], y[1000:])
        times.append(seconds_per_row(forest, x[:200]))
        score = forest.score(x[:1000], y[:1000])
        print(f"{kind.__name__:<22} {times[-1] * 1e6:7.1f} µs a row, R² {score:.3f} on unseen rows")
    print(f"one row from Python: {times[0] / times[1]:.0f} times scikit-learn")


if __name__ == "__main__":
    main()
