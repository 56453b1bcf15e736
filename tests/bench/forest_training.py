"""Growing 32 trees of depth 12 on 50,000 rows of 20 features, against three peers."""

import time

import measure

# isort: split
import lightgbm
import numpy as np
import xgboost
from sklearn.datasets import make_friedman1
from sklearn.ensemble import RandomForestRegressor

import traverse

TREES, DEPTH, ROWS, FEATURES = 32, 12, 50_000, 20
# The boosters draw rows without replacement; this is the share that a bootstrap reaches.
DRAWN = 1 - np.exp(-1)


def ours(threads=1):
    return traverse.Forest(TREES, max_depth=DEPTH, n_jobs=threads, random_state=0)


def peers():
    yield "scikit-learn", RandomForestRegressor(TREES, max_depth=DEPTH, random_state=0)
    yield (
        "XGBoost",
        xgboost.XGBRFRegressor(
            n_estimators=TREES, max_depth=DEPTH, subsample=DRAWN, colsample_bynode=1, n_jobs=1
        ),
    )
    yield (
        "LightGBM",
        lightgbm.LGBMRegressor(
            boosting_type="rf",
            n_estimators=TREES,
            max_depth=DEPTH,
            num_leaves=2**DEPTH,
            min_child_samples=1,
            subsample=DRAWN,
            subsample_freq=1,
            force_col_wise=True,
            n_jobs=1,
            verbose=-1,
        ),
    )


def main():
    many_x, many_y = make_friedman1(10 * ROWS, FEATURES, noise=1, random_state=0)
    x, y = many_x[:ROWS], many_y[:ROWS]
    test_x, test_y = make_friedman1(ROWS, FEATURES, noise=1, random_state=1)

    def judge(forest, repeats):
        time_taken = measure.seconds(lambda: forest.fit(x, y), repeats)
        return time_taken, np.mean((forest.predict(test_x) - test_y) ** 2)

    measure.heading("Forest training")
    our_time, our_error = judge(ours(), 5)
    theirs = {name: judge(forest, 1 if name == "scikit-learn" else 2) for name, forest in peers()}
    measure.at_most(
        "squared test error, over the least", our_error / min(e for _, e in theirs.values()), 1.05
    )
    for name, (their_time, _) in theirs.items():
        measure.against(name, their_time, our_time, 10 if name == "scikit-learn" else 2)
    one, two = measure.in_turn(
        lambda: ours(1).fit(x, y), lambda: ours(2).fit(x, y), repeats=9, clock=time.perf_counter
    )
    measure.against("one thread, against two", one, two, 1.7)
    measure.growth(lambda: ours().fit(x, y), lambda: ours().fit(many_x, many_y))


if __name__ == "__main__":
    main()
