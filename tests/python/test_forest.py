import copy
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone, is_regressor
from sklearn.datasets import make_friedman1
from sklearn.ensemble import RandomForestRegressor
from sklearn.exceptions import NotFittedError
from sklearn.metrics import r2_score
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import traverse
from traverse import Forest

X, Y = make_friedman1(600, noise=0.5, random_state=0)


@pytest.fixture(scope="module")
def forest():
    return Forest(random_state=0).fit(X, Y)


def test_it_cross_validates_in_a_pipeline_as_well_as_scikit_learns():
    def score(kind):
        pipeline = make_pipeline(StandardScaler(), kind(32, max_depth=12, random_state=0))
        return cross_val_score(pipeline, X, Y, cv=3).mean()

    assert is_regressor(Forest())
    assert score(Forest) > score(RandomForestRegressor) - 0.03


def test_a_grid_search_finds_that_stumps_are_worse():
    search = GridSearchCV(Forest(8, random_state=0), {"max_depth": [1, 8]}, cv=2).fit(X, Y)
    assert search.best_params_ == {"max_depth": 8}
    assert (
        repr(clone(search.best_estimator_)) == "Forest(n_estimators=8, max_depth=8, random_state=0)"
    )


@pytest.mark.filterwarnings("ignore")
def test_it_passes_scikit_learns_checks_but_for_the_wording_of_errors():
    results = check_estimator(Forest(4), on_fail=None)
    assert {result["check_name"] for result in results if result["status"] == "failed"} <= {
        "check_all_zero_sample_weights_error",
        "check_complex_data",
        "check_estimators_empty_data_messages",
        "check_n_features_in_after_fitting",
        "check_requires_y_none",
        "check_sample_weight_equivalence_on_dense_data",  # which no bootstrap can pass
    }


def test_an_unfitted_forest_raises_scikit_learns_error_too():
    with pytest.raises(NotFittedError) as caught:
        Forest().predict(X)
    twin = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(twin, NotFittedError)
    assert isinstance(twin, traverse.NotFittedError)


def test_it_needs_nothing_but_numpy():
    program = """
import sys
sys.modules.update(dict.fromkeys(["sklearn", "scipy", "matplotlib", "gymnasium", "dask"]))
import traverse
forest = traverse.Forest(bootstrap=False).fit([[0], [1]], [2, 4])
print(forest.predict([[1]]), traverse.Dem()._repr_png_())
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[4.] None\n", "")


def test_score_is_r2(forest):
    weights = np.arange(len(Y))
    assert forest.score(X, Y, weights) == pytest.approx(
        r2_score(Y, forest.predict(X), sample_weight=weights)
    )
    both = Forest(4, random_state=0).fit(X, np.c_[Y, X[:, 0]])
    assert both.score(X, np.c_[Y, X[:, 0]]) == pytest.approx(
        r2_score(np.c_[Y, X[:, 0]], both.predict(X))
    )


def test_predictions_have_the_shape_of_the_targets():
    for y in (Y, Y[:, None], np.c_[Y, Y]):
        fitted = pickle.loads(pickle.dumps(Forest(2).fit(X, y)))
        mean, spread = fitted.predict(X, return_std=True)
        assert mean.shape == spread.shape == y.shape
        assert fitted.quantiles(X, [0.1, 0.5, 0.9]).shape == (*y.shape, 3)
        assert fitted.predict(X[:0]).shape == y[:0].shape


def test_nan_descends_both_subtrees_before_and_after_storing():
    x = np.array([np.nan] * 4 + [0, 1, 2, 3, 4, 5])[:, None]
    stump = Forest(1, max_depth=1, bootstrap=False).fit(x, [1] * 4 + [0] * 4 + [1] * 2)
    # Four known rows go left and two right, so each NaN row weighs 2/3 left and 1/3 right.
    left = (4 * 2 / 3) / (4 + 4 * 2 / 3)
    expected = [2 / 3 * left + 1 / 3, left, 1]
    twins = [pickle.loads(pickle.dumps(stump)), Forest.from_bytes(stump.to_bytes())]
    for forest in (stump, copy.deepcopy(stump), *twins):
        assert forest.predict([[np.nan], [1.2], [4.8]]) == pytest.approx(expected, abs=1 / 16384)


def test_quantiles_of_a_uniform_leaf():
    leaf = Forest(1, bootstrap=False).fit([[0], [0]], [-1, 1])
    assert leaf.quantiles([[0]], [0, 0.5, 1])[0] == pytest.approx([-(3**0.5), 0, 3**0.5], abs=1e-3)


def test_importance_finds_the_five_features_that_matter(forest):
    assert set(np.argsort(forest.feature_importances_)[-5:]) == {0, 1, 2, 3, 4}


def test_a_seed_gives_one_forest_on_any_number_of_threads(forest):
    assert Forest(random_state=0, n_jobs=-1).fit(X, Y).to_bytes() == forest.to_bytes()
    assert Forest(2).fit(X, Y).to_bytes() != Forest(2).fit(X, Y).to_bytes()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"max_features": "sqrt"}, {"max_features": 3}),
        ({"max_features": "log2"}, {"max_features": 0.3}),
        ({"max_features": None}, {"max_features": 10}),
        ({"min_samples_leaf": 0.05}, {"min_samples_leaf": 30}),
        ({"max_samples": 0.5}, {"max_samples": 300}),
        ({"max_depth": None}, {"max_depth": 1000}),
    ],
)
def test_keywords_mean_what_scikit_learns_do(one, other):
    first, second = (Forest(3, random_state=1, **kw).fit(X, Y).to_bytes() for kw in (one, other))
    assert first == second


def test_columns_in_another_order_are_refused():
    table = pd.DataFrame(X[:, :2], columns=["a", "b"])
    forest = Forest(2).fit(table, pd.Series(Y))
    assert np.array_equal(forest.predict(table), forest.predict(X[:, :2]))
    with pytest.raises(ValueError, match=r"\['b', 'a'\], expected \['a', 'b'\]"):
        forest.predict(table[["b", "a"]])


@pytest.mark.parametrize(
    ("act", "error", "message"),
    [
        (lambda f: Forest().predict(X), traverse.NotFittedError, "call fit"),
        (lambda f: f.predict(X[0]), ValueError, r"\(10,\), expected \(n_samples, 10\)"),
        (lambda f: f.predict(X.T), ValueError, r"expected \(n_samples, 10\)"),
        (lambda f: f.predict(X * 1j), TypeError, "complex128, expected .* real numbers"),
        (lambda f: f.predict(X.astype(str)), TypeError, "real numbers"),
        (lambda f: f.predict(None), TypeError, "X is a NoneType"),
        (lambda f: f.predict([[1], [1, 2]]), ValueError, "X: expected an array"),
        (lambda f: f.fit(X, Y[1:]), ValueError, r"expected \(600,\) or \(600, outputs\)"),
        (lambda f: f.fit(X, Y * np.nan), traverse.ArgumentError, "nan"),
        (lambda f: Forest(n_estimator=3), TypeError, "did you mean n_estimators"),
        (lambda f: f.set_params(depth=3), ValueError, "did you mean max_depth"),
        (lambda f: Forest(-1).fit(X, Y), ValueError, "n_estimators is -1, expected"),
        (lambda f: Forest(max_features=11).fit(X, Y), ValueError, "from 1 to 10"),
        (lambda f: Forest.from_bytes(f.to_bytes()[:-1]), traverse.FormatError, "forest"),
    ],
)
def test_bad_input_says_what_was_expected_and_loses_nothing(forest, act, error, message):
    before = forest.to_bytes()
    with pytest.raises(error, match=message):
        act(forest)
    assert forest.to_bytes() == before


def test_progress_is_heard_drawn_and_can_cancel(capsys):
    heard = []
    Forest().fit(X, Y, progress=lambda stage, fraction: heard.append(fraction))
    assert heard == sorted(heard)
    assert heard[-1] == 1
    assert capsys.readouterr().err == ""
    Forest().fit(X, Y, progress=True)
    assert "#] 100%" in capsys.readouterr().err
    with pytest.raises(traverse.CancelledError):
        Forest().fit(X, Y, progress=lambda stage, fraction: False)


def test_ctrl_c_interrupts_a_fit_that_would_take_an_hour():
    program = """
import os, signal, threading, numpy, traverse
x = numpy.random.default_rng(0).random((50000, 30))
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    traverse.Forest(4000, n_jobs=2).fit(x, x.sum(1))
except KeyboardInterrupt:
    print("interrupted")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert done.stdout == b"interrupted\n"
