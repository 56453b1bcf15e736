"""Reading a million points of each format, against NumPy; and then ten million."""

import ctypes
import struct
import tempfile
from functools import partial
from pathlib import Path

import measure

# isort: split
import numpy as np

import traverse

POINTS = 1_000_000
BLOCK = 100_000  # points, which are repeated to make a file
M_MMAP_THRESHOLD = -3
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
        "plain.xyz": text("", rows),
        "named.csv": text("x,y,z\n", rows.replace(b" ", b","), ","),
    }


def write(path, header, block, count):
    with path.open("wb") as file:
        file.writelines([header] + [block] * (count // BLOCK))
    return partial(traverse.load_points, path)


def compare(folder, name, usual, large_header):
    header, block, peer = usual
    path, large_path = folder / name, folder / f"large_{name}"
    ours = write(path, header, block, POINTS)
    tenfold = write(large_path, large_header, block, 10 * POINTS)
    points = ours()
    np.testing.assert_array_equal(points, peer(path).astype(points.dtype))
    assert (tenfold().reshape(10, POINTS, 3) == points).all()

    measure.heading(f"Reading {name}: a million points in {path.stat().st_size / 1e6:.0f} MB")
    measure.against("NumPy", measure.seconds(partial(peer, path), 2), measure.seconds(ours, 2))
    measure.growth(ours, tenfold, repeats=1 if peer.func is np.loadtxt else 3)
    large_path.unlink()


def main():
    # Left alone, malloc reuses blocks up to 32 MB, and only the large files would pay for pages.
    ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, 1 << 17)
    large = formats(10 * POINTS)
    with tempfile.TemporaryDirectory() as scratch:
        for name, usual in formats(POINTS).items():
            compare(Path(scratch), name, usual, large[name][0])


if __name__ == "__main__":
    main()
