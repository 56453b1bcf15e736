import pickle
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

import traverse
from traverse import Occupancy

pytestmark = pytest.mark.filterwarnings("error")

SHADES = np.array([[0, 205, 254], [254, 254, 0]], np.uint8)
CELLS = [[0, 0, 100], [100, -1, 0]]


def load(folder, mode="trinary", free=0.196):
    (folder / "map.yaml").write_text(
        "image: map.png\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\n"
        f"occupied_thresh: 0.65\nfree_thresh: {free}\nmode: {mode}\n"
    )
    return Occupancy.load(folder / "map.yaml").cells.tolist()


def png(width, height, data, interlace=0):
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlace)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(data), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


@pytest.mark.parametrize("kind", ["L", "LA", "RGB", "RGBA", "P"])
def test_every_colour_type_gives_the_same_cells(kind, tmp_path):
    Image.fromarray(SHADES).convert(kind).save(tmp_path / "map.png")
    assert load(tmp_path) == CELLS


def test_other_depths_and_interlacing_are_read(tmp_path):
    Image.fromarray(SHADES.astype(np.uint16) * 256).save(tmp_path / "map.png")
    assert load(tmp_path) == CELLS
    Image.fromarray(SHADES > 0).save(tmp_path / "map.png")
    assert load(tmp_path) == [[0, 0, 100], [100, 0, 0]]
    passes = [0, 0], [0, 254], [0, 205], [0, 254, 254, 0]  # 1, 4, 6 and 7 of Adam7
    (tmp_path / "map.png").write_bytes(png(3, 2, b"".join(map(bytes, passes)), interlace=1))
    assert load(tmp_path) == CELLS


def test_a_transparent_pixel_is_never_free(tmp_path):
    pixels = np.array([[(255, 0), (255, 250), (255, 255), (0, 0)]], np.uint8)
    Image.fromarray(pixels).save(tmp_path / "map.png")
    assert load(tmp_path) == [[-1, 0, 0, 100]]
    assert load(tmp_path, "scale") == [[-1, -1, 0, -1]]


def test_a_png_that_is_cut_off_damaged_or_absurd_is_refused_in_silence(tmp_path, capfd):
    whole = png(2, 1, bytes(3))
    files = [whole[:length] for length in range(len(whole))]
    files += [whole[:45] + b"?" + whole[46:], png(2, 2, bytes(3))]
    files += [png(16000, 16000, bytes(3)), png(2**31 - 1, 2**31 - 1, bytes(3))]
    for content in files:
        (tmp_path / "map.png").write_bytes(content)
        with pytest.raises(traverse.FormatError, match=r"map\.yaml: line 1: .*map\.png: "):
            load(tmp_path)
    assert capfd.readouterr() == ("", "")


def test_a_warning_points_at_the_caller(tmp_path):
    Image.fromarray(SHADES).save(tmp_path / "map.png")
    with pytest.warns(UserWarning, match="grey 205 free") as caught:
        assert load(tmp_path, free=0.25) == [[0, 0, 100], [100, 0, 0]]
    assert caught[0].filename == __file__


def test_a_saved_map_is_what_ros_would_save_and_comes_back(tmp_path):
    saved = Occupancy(CELLS, 0.05, (388096.25, 3948996), 1e-5)
    saved.save(tmp_path / "yard.yaml")
    with Image.open(tmp_path / "yard.pgm") as image:
        assert np.array_equal(image, SHADES)
    assert "origin: [388096.25, 3948996.0, 1.0e-05]\n" in (tmp_path / "yard.yaml").read_text()
    loaded = pickle.loads(pickle.dumps(Occupancy.load(tmp_path / "yard.yaml")))
    assert (loaded.grid, loaded.cells.tolist()) == (saved.grid, CELLS)
