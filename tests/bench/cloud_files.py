"""Reads clouds of each format and size, beside NumPy on the same file: CPU time and peak memory."""

import multiprocessing
import re
import struct
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import traverse

BLOCK = 100_000  # points, which are repeated to make a file
PCD = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS {}\nDATA {}\n"
PLY = (
    "ply\nformat {1} 1.0\nelement vertex {0}\n"
    "property float x\nproperty float y\nproperty float z\nend_header\n"
)


def as_text(points, row):
    return "".join(row % tuple(point) for point in points.tolist()).encode()


def las_header(count):
    header = bytearray(b"LASF".ljust(227, b"\0"))
    header[24:26] = 1, 2
    struct.pack_into("<HIIBHI", header, 94, 227, 227, 0, 0, 20, count)
    struct.pack_into("<3d", header, 131, 0.001, 0.001, 0.001)
    return bytes(header)


def read_records(path, offset, dtype, fields, scale=None):
    columns = np.fromfile(path, dtype, offset=offset).reshape(-1, fields)[:, :3]
    return columns.astype("f4") if scale is None else columns * scale


def binary(header, records, scale=None):
    layout = {"dtype": records.dtype, "fields": records.shape[1], "scale": scale}
    return header, records.tobytes(), partial(read_records, offset=len(header), **layout)


def text(header, rows, delimiter=None):
    peer = partial(np.loadtxt, skiprows=header.count("\n"), delimiter=delimiter)
    return header.encode(), rows, peer


def formats(count):
    """By name: a header, a block of points, and NumPy's way to read them."""
    points = np.random.default_rng(0).uniform(-50, 50, (BLOCK, 3))
    rows = as_text(points, "%.4f %.4f %.4f\n")
    padded = np.hstack([points, np.zeros((BLOCK, 2))])
    return {
        "binary.pcd": binary(PCD.format(count, "binary").encode(), points.astype("<f4")),
        "big.ply": binary(PLY.format(count, "binary_big_endian").encode(), points.astype(">f4")),
        "kitti.bin": binary(b"", padded[:, :4].astype("<f4")),
        "survey.las": binary(las_header(count), (1000 * padded).astype("<i4"), 0.001),
        "ascii.pcd": text(PCD.format(count, "ascii"), rows),
        "ascii.ply": text(PLY.format(count, "ascii"), rows),
        "short.xyz": text("", rows),
        "long.xyz": text("", as_text(points, "%.18e %.18e %.18e\n")),
        "named.csv": text("x,y,z\n", rows.replace(b" ", b","), ","),
    }


def peak_memory():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def measure(read, path):
    before, seconds = peak_memory(), []
    for _ in range(2):
        start = time.process_time()
        last = read(path)[-BLOCK:].copy()
        seconds.append(time.process_time() - start)
    return min(seconds), peak_memory() - before, last


def in_a_fresh_process(read, path):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measure, (read, path))


def compare(folder, count):
    for name, (header, block, peer) in formats(count).items():
        path = folder / name
        path.write_bytes(header + block * (count // BLOCK))
        ours, memory, points = in_a_fresh_process(traverse.load_points, path)
        theirs, their_memory, expected = in_a_fresh_process(peer, path)
        np.testing.assert_array_equal(points, expected.astype(points.dtype))
        print(
            f"{name:<11} {count:>9} points of {path.stat().st_size / count:2.0f} bytes: "
            f"{ours / count * 1e9:4.0f} ns each, {ours / theirs:4.2f} of NumPy's time; "
            f"{memory / count:3.0f} bytes each, NumPy {their_memory / count:3.0f}",
            flush=True,
        )
        path.unlink()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for millions in map(int, sys.argv[1:] or (1, 10)):
            compare(Path(scratch), millions * 1_000_000)
