"""One of our forests as scikit-learn's, so that every peer can run the very same trees.

It reads the layout that docs/formats.md gives, for up to 256 features.
"""

import io
import struct

import numpy as np
from sklearn.ensemble import RandomForestRegressor
from sklearn.tree._tree import NODE_DTYPE, Tree

HEADER_BYTES = 28
LEFT_IS_LEAF, RIGHT_IS_LEAF = 1 << 14, 1 << 15


def read(stream, layout):
    return struct.unpack("<" + layout, stream.read(struct.calcsize("<" + layout)))


def read_step(stream):
    (byte,) = read(stream, "B")
    return byte if byte < 128 else byte - 128 + (read_step(stream) << 7)


def read_cuts(stream, count):
    if count == 0:
        return []
    lowest, shift = read(stream, "dB")
    steps = [0, *(read_step(stream) << shift for _ in range(count - 1))]
    ordinals = int(np.copysign(1, lowest)) * np.float64(abs(lowest)).view(np.int64) + np.cumsum(
        steps
    )
    return np.copysign(np.abs(ordinals).view(np.float64), ordinals)


def read_tree(stream, cuts, outputs):
    (splits,) = read(stream, "I")
    nodes, values = np.zeros(2 * splits + 1, NODE_DTYPE), np.zeros((2 * splits + 1, outputs, 1))
    nodes["left_child"] = nodes["right_child"] = -1
    nodes["n_node_samples"] = nodes["weighted_n_node_samples"] = 1
    waiting, deepest = [(None, None, splits == 0, 0)], 0
    for index, node in enumerate(nodes):
        parent, side, is_leaf, depth = waiting.pop()
        deepest = max(deepest, depth)
        if side:
            nodes[side][parent] = index
        if is_leaf:
            values[index, :, 0] = read(stream, "fH" * outputs)[::2]
            continue
        feature, cut, word = read(stream, "BBH")
        node["feature"], node["threshold"] = feature, cuts[feature][cut]
        waiting.append((index, "right_child", word & RIGHT_IS_LEAF, depth + 1))
        waiting.append((index, "left_child", word & LEFT_IS_LEAF, depth + 1))
    tree = Tree(len(cuts), np.ones(outputs, np.intp), outputs)
    state = {"max_depth": deepest, "node_count": len(nodes), "nodes": nodes, "values": values}
    tree.__setstate__(state)
    return tree


def as_scikit_learn(forest):
    stream = io.BytesIO(forest.to_bytes()[HEADER_BYTES:])
    features, outputs, trees = read(stream, "HHH")
    counts = [read(stream, "dB")[1] for _ in range(features)]
    cuts = [read_cuts(stream, count) for count in counts]
    theirs = RandomForestRegressor(trees).fit(
        np.zeros((2, features)), np.zeros((2, outputs)).squeeze()
    )
    for estimator in theirs.estimators_:
        estimator.tree_ = read_tree(stream, cuts, outputs)
    return theirs
