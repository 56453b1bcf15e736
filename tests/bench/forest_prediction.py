"""Prediction by 32 trees of depth 12 from Python, against three peers that run the same trees."""

import os
import sys
import tempfile
import zlib
from pathlib import Path

import measure

# isort: split
import numpy as np
import onnxruntime
import skl2onnx
import tl2cgen
import treelite
from forest_export import as_scikit_learn
from sklearn.datasets import make_friedman1

import traverse

TREES, DEPTH, ROWS, FEATURES = 32, 12, 50_000, 20
SINGLE_ROWS = 1000


def compile_trees(model, x, library):
    """With the branch annotation and quantised cuts that TL2cgen's guide to speed advises."""
    with tempfile.TemporaryDirectory() as folder:
        branches = f"{folder}/branches.json"
        tl2cgen.annotate_branch(model, tl2cgen.DMatrix(x), branches, nthread=1)
        options = {"parallel_comp": TREES, "annotate_in": branches, "quantize": 1}
        tl2cgen.export_lib(model, "gcc", library, options, nthread=os.cpu_count())


def compiled(forest, x):
    """Compiling takes minutes, so the library is kept in the virtual environment."""
    model = treelite.sklearn.import_model(forest)
    library = Path(sys.prefix, f"tl2cgen-{zlib.crc32(model.dump_as_json().encode()):x}.so")
    if not library.exists():
        compile_trees(model, x, library)
    predictor = tl2cgen.Predictor(library, nthread=1)
    return lambda rows: predictor.predict(tl2cgen.DMatrix(rows))


def onnx(forest, x):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    model = skl2onnx.to_onnx(forest, x[:1])
    session = onnxruntime.InferenceSession(model.SerializeToString(), options)
    return lambda rows: session.run(None, {"X": rows})[0]


def one_by_one(predict, x):
    """The rows differ, as a robot's do, so that no path is learned by the processor."""
    rows = [row[None] for row in x[:SINGLE_ROWS]]
    return lambda: [predict(row) for row in rows]


def in_a_batch(predict, x):
    return lambda: predict(x)


def nodes_visited(forest, x):
    """By a row, on average: it takes both branches where its feature is missing."""
    count = 0
    for tree in (estimator.tree_ for estimator in forest.estimators_):
        rows, nodes = np.arange(len(x)), np.zeros(len(x), int)
        while len(rows):
            count += len(rows)
            inner = tree.children_left[nodes] >= 0
            rows, nodes = rows[inner], nodes[inner]
            values, cuts = x[rows, tree.feature[nodes]], tree.threshold[nodes]
            left, right = ~(values > cuts), ~(values <= cuts)
            rows = np.r_[rows[left], rows[right]]
            nodes = np.r_[tree.children_left[nodes[left]], tree.children_right[nodes[right]]]
    return count / len(x)


def compare_with_peers(ours, theirs, x):
    narrow = x.astype(np.float32)
    peers = {
        "TL2cgen": (compiled(theirs, x), x),
        "ONNX Runtime": (onnx(theirs, narrow), narrow),
        "scikit-learn": (theirs.predict, narrow),
    }
    for predict, rows in peers.values():
        np.testing.assert_allclose(predict(rows).ravel(), ours.predict(x), rtol=1e-5)
    for job, work, rows, repeats, targets in (
        ("one row", one_by_one, SINGLE_ROWS, 3, (1, 1, 100)),
        ("a row of a batch of 50,000", in_a_batch, ROWS, 15, (1.5, 1.5, 4)),
    ):
        measure.heading(f"Forest prediction, {job}")
        for (name, peer), target in zip(peers.items(), targets, strict=True):
            times = measure.in_turn(work(*peer), work(ours.predict, x), repeats=repeats)
            measure.against(name, *np.divide(times, rows), target)


def compare_with_missing(ours, theirs, x):
    measure.heading("Forest prediction with half of the features missing, time for a node")
    some = x[:1000]
    holed = np.where(np.random.default_rng(0).random(some.shape) < 0.5, np.nan, some)
    visits = [nodes_visited(theirs, rows) for rows in (some, holed)]
    print(f"  a row visits {visits[1]:.0f} nodes, and a complete one {visits[0]:.0f}")
    times = measure.in_turn(in_a_batch(ours.predict, x), in_a_batch(ours.predict, holed))
    nodes = np.multiply(visits, (len(x), len(holed)))
    measure.against("our own on complete rows", *np.divide(times, nodes), 1)


def main():
    ours = traverse.Forest(TREES, max_depth=DEPTH, random_state=0)
    ours.fit(*make_friedman1(ROWS, FEATURES, noise=1, random_state=0))
    theirs = as_scikit_learn(ours)
    many = make_friedman1(10 * ROWS, FEATURES, random_state=1)[0].astype(np.float32).astype(float)
    x = many[:ROWS]
    compare_with_peers(ours, theirs, x)
    measure.growth(lambda: ours.predict(x), lambda: ours.predict(many))
    compare_with_missing(ours, theirs, x)


if __name__ == "__main__":
    main()
