import ctypes
import gc
import sys

import numpy as np
import pytest

import traverse


def heap_bytes():
    """What malloc has handed out, by glibc's own count."""

    class Heap(ctypes.Structure):
        _fields_ = (("counts", ctypes.c_size_t * 10),)

    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = Heap
    counts = mallinfo2().counts
    return counts[4] + counts[7]  # mapped, and in use


def python_blocks():
    """Without the names that the interpreter's attribute cache happens to keep alive."""
    sys._clear_type_cache()
    return sys.getallocatedblocks()


@pytest.mark.slow
def test_a_million_calls_leak_nothing():
    row = np.zeros((1, 2))
    forest = traverse.Forest().fit([[0, 1], [1, 0]], [0, 1])

    def predict(calls):
        for _ in range(calls):
            forest.predict(row)
        return heap_bytes(), python_blocks(), sys.getrefcount(row)

    before, after = predict(1000), predict(1_000_000)
    assert after[0] - before[0] < 10_000
    assert after[1] - before[1] < 100
    assert after[2] == before[2]


@pytest.mark.slow
def test_handles_structs_errors_and_callbacks_leak_nothing(robot):
    state, ground, controller = (
        robot.standing(),
        traverse.Map(length_x=1, length_y=1),
        traverse.Controller(),
    )
    failing = traverse.Extractor.from_function(lambda dem: 1 / 0, 1, "failing")
    cloud = traverse.Cloud(np.ones((1, 3)), 0, traverse.Pose())

    def work(rounds):
        for _ in range(rounds):
            ground.insert(cloud, state)
            controller.step(ground, state, traverse.Request(0.1))
            traverse.Controller()
            traverse.Extractor("model4")(traverse.Dem())
            traverse.Log().to_bytes()
            for fail in (lambda: traverse.Gate(epsilon=np.nan), lambda: failing(traverse.Dem())):
                try:
                    fail()
                except (ValueError, ZeroDivisionError):
                    continue
                pytest.fail("it did not raise")
        gc.collect()
        return heap_bytes(), python_blocks()

    before, after = work(200), work(3000)
    assert after[0] - before[0] < 3000 * 8
    assert after[1] - before[1] < 1000  # a leak would take a block in each round
