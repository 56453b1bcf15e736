"""Terrain files, as GDAL, Pillow and NumPy write and read them."""

import json
import warnings

import numpy as np
import pytest
import rasterio
from PIL import Image
from rasterio.transform import Affine

import traverse

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

FROM_THE_TOP = np.arange(37 * 41).reshape(37, 41) % 101
UTM = Affine(0.05, 0, 388096, 0, -0.05, 3948996 + 37 * 0.05)


def load_quietly(path, **scale):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return traverse.Terrain.load(path, **scale)


def geotiff(path, values=FROM_THE_TOP, dtype="float32", finish=None, **options):
    bands = np.asarray(values, dtype).reshape(-1, *np.shape(values)[-2:])
    count, height, width = bands.shape
    options = {"crs": "EPSG:32654", "transform": UTM, **options}
    with rasterio.open(path, "w", "GTiff", width, height, count, dtype=dtype, **options) as file:
        file.write(bands)
        if finish:
            finish(file)
    return path


@pytest.mark.parametrize("dtype", ["uint8", "int16", "uint16", "int32", "float32", "float64"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tiled": True, "blockxsize": 16, "blockysize": 32, "compress": "deflate", "predictor": 2},
        {"blockysize": 5, "compress": "lzw", "endianness": "big"},
        {"bigtiff": "yes", "compress": "zstd"},
    ],
)
def test_a_geotiff_of_any_layout_gives_its_heights_and_place(tmp_path, dtype, options):
    terrain = load_quietly(geotiff(tmp_path / "a", dtype=dtype, nodata=7, **options))
    np.testing.assert_array_equal(
        terrain.heights[::-1], np.where(FROM_THE_TOP == 7, np.nan, FROM_THE_TOP)
    )
    assert (terrain.resolution, *terrain.origin) == pytest.approx((0.05, 388096, 3948996), abs=1e-8)


def test_a_geotiff_of_points_or_from_the_south_lies_in_the_same_place(tmp_path):
    points = geotiff(tmp_path / "a", finish=lambda file: file.update_tags(AREA_OR_POINT="Point"))
    upward = Affine(0.05, 0, 388096, 0, 0.05, 3948996)
    for path in points, geotiff(tmp_path / "b", FROM_THE_TOP[::-1], transform=upward):
        terrain = load_quietly(path)
        assert terrain.origin == pytest.approx((388096, 3948996), abs=1e-8)
        assert np.array_equal(terrain.heights[::-1], FROM_THE_TOP)


def test_scale_offset_and_feet_become_metres(tmp_path):
    def describe(file):
        file.scales, file.offsets, file.units = (0.5,), (-10,), ("ft",)

    place = {"crs": "EPSG:2227", "transform": Affine(2, 0, 3937, 0, -2, 74)}  # in US survey feet
    terrain = load_quietly(geotiff(tmp_path / "a", -FROM_THE_TOP, "int16", describe, **place))
    assert terrain.heights[::-1] == pytest.approx((-FROM_THE_TOP / 2 - 10) * 0.3048)
    assert (terrain.resolution, *terrain.origin) == pytest.approx((2400 / 3937, 1200, 0))
    with pytest.warns(UserWarning, match="may not be in metres"):
        traverse.Terrain.load(geotiff(tmp_path / "b", **place))


@pytest.mark.parametrize(
    ("crs", "across", "up"),
    [("EPSG:2263+6360", 1200 / 3937, 1200 / 3937), ("EPSG:26918+8228", 1, 0.3048)],
)
def test_the_feet_of_a_compound_system_become_metres(tmp_path, crs, across, up):
    terrain = load_quietly(geotiff(tmp_path / "a", crs=crs))
    assert terrain.resolution == pytest.approx(0.05 * across)
    assert terrain.heights[::-1] == pytest.approx(FROM_THE_TOP * up)


def test_a_unit_that_is_left_to_an_epsg_code_gives_a_warning_unless_that_is_utm(tmp_path):
    assert load_quietly(geotiff(tmp_path / "a", geotiff_version="1.1")).resolution == 0.05
    with pytest.warns(UserWarning, match="only an EPSG code tells its unit"):
        traverse.Terrain.load(geotiff(tmp_path / "b", crs="EPSG:2263", geotiff_version="1.1"))


def test_a_mask_in_a_file_of_its_own_gives_a_warning(tmp_path):
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False):
        path = geotiff(tmp_path / "a", finish=lambda file: file.write_mask(FROM_THE_TOP > 9))
    with pytest.warns(UserWarning, match="the .msk file beside it is not read"):
        traverse.Terrain.load(path)


def test_masked_transparent_and_absent_pixels_are_unknown(tmp_path):
    known = FROM_THE_TOP % 3 > 0
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        paths = [geotiff(tmp_path / "a", finish=lambda file: file.write_mask(known))]
    for order in "pixel", "band":
        bands = [FROM_THE_TOP, 255 * known]
        paths.append(geotiff(tmp_path / order, bands, "uint8", alpha="yes", interleave=order))
    holed = np.where(known, FROM_THE_TOP, np.nan)
    for path in paths:
        np.testing.assert_array_equal(load_quietly(path).heights[::-1], holed)
    holed[:16] = np.nan
    sparse = geotiff(tmp_path / "b", holed, nodata=np.nan, sparse_ok=True, blockysize=4)
    np.testing.assert_array_equal(load_quietly(sparse).heights[::-1], holed)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"transform": Affine(0.05, 0.01, 0, 0.01, -0.05, 0)}, "do not run east"),
        ({"transform": Affine(0.05, 0, 0, 0, -0.1, 0)}, "must be square"),
        ({"values": [FROM_THE_TOP] * 3}, "several bands"),
        ({"dtype": "complex64"}, "not real numbers"),
        ({"values": [[0, -3.4e38]]}, "column 1: .* is no height"),
    ],
)
def test_a_geotiff_that_would_be_misread_is_refused(tmp_path, options, cause):
    with pytest.raises(traverse.Error, match=f"odd.tif: .*{cause}"):
        traverse.Terrain.load(geotiff(tmp_path / "odd.tif", **options))


@pytest.mark.parametrize("name", ["a.png", "a.pgm", "a.tif"])
def test_sixteen_bit_shades_span_the_range_of_heights(tmp_path, name):
    Image.fromarray(np.array([[0, 255], [256, 65535]], np.uint16)).save(tmp_path / name)
    terrain = load_quietly(tmp_path / name, resolution=0.1, origin=(3, 4), height_range=(0, 1))
    assert terrain.heights[::-1].ravel() == pytest.approx([0, 0.003891, 0.003906, 1], abs=1e-6)
    assert terrain.extent == pytest.approx((3, 3.2, 4, 4.2))
    with pytest.warns(UserWarning, match="how wide its cells are.*what its shades mean"):
        assert traverse.Terrain.load(tmp_path / name).heights.max() == 65535


def test_transparent_and_marked_pixels_are_unknown_and_colours_are_refused(tmp_path):
    pixels = np.array([[[9, 9, 9, 255], [1, 2, 3, 0], [0, 0, 0, 255]]], np.uint8)
    Image.fromarray(pixels).save(tmp_path / "a.png")
    terrain = load_quietly(tmp_path / "a.png", resolution=1, height_unit=0.01, nodata=0)
    np.testing.assert_allclose(terrain.heights, [[0.09, np.nan, np.nan]])
    Image.fromarray(pixels[..., :3]).save(tmp_path / "a.png")
    with pytest.raises(traverse.Error, match="row 0, column 1: the pixel is coloured"):
        traverse.Terrain.load(tmp_path / "a.png")


@pytest.mark.parametrize("dtype", ["<f8", ">f4", "i1", ">i2", "<i4", "<i8", ">u8"])
@pytest.mark.parametrize(("order", "version"), [("C", (1, 0)), ("F", (2, 0)), ("C", (3, 0))])
def test_a_saved_array_is_the_terrain_of_that_array(tmp_path, dtype, order, version):
    array = np.array(FROM_THE_TOP - 50 * ("u" not in dtype), dtype, order=order)
    with (tmp_path / "a").open("wb") as file:
        np.lib.format.write_array(file, array, version)
    assert np.array_equal(load_quietly(tmp_path / "a", resolution=0.1).heights, array)


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.zeros(5), r"shape is .\(5,\)"),
        (np.zeros((2, 2, 2)), "expected rows and columns"),
        (np.zeros((500, 3)), "seems to be points"),
        (np.zeros((0, 5)), "5 by 0 cells"),
        (np.zeros((2, 2), complex), "c16"),
        (np.zeros((2, 2), np.float16), "f2"),
        (np.zeros((2, 2), object), "dtype"),
        (np.zeros((2, 2), "f4,f4"), "dtype"),
    ],
)
def test_an_array_that_is_no_grid_is_refused(tmp_path, array, cause):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(traverse.Error, match=f"a.npy: .*{cause}"):
        traverse.Terrain.load(tmp_path / "a.npy")


@pytest.mark.parametrize(
    ("scale", "cause"),
    [
        ({"resolution": 0}, "resolution"),
        ({"origin": (0, np.inf)}, "origin"),
        ({"height_range": (1, 1)}, "two different"),
        ({"height_range": (0, 1), "height_unit": 1}, "not both"),
        ({"height_range": (0, 1)}, "not shades"),
    ],
)
def test_a_scale_that_makes_no_sense_is_refused(tmp_path, scale, cause):
    with pytest.raises(traverse.Error, match=cause):
        traverse.Terrain.load(geotiff(tmp_path / "a"), **scale)


def test_a_file_that_is_cut_off_anywhere_is_refused_in_one_line(tmp_path, capfd):
    small = FROM_THE_TOP[:4, :5].astype(np.uint16)
    geotiff(tmp_path / "a.tif", small, nodata=7, compress="deflate")
    np.save(tmp_path / "a.npy", small)
    for name in "a.png", "a.pgm":
        Image.fromarray(small).save(tmp_path / name)
    for path in list(tmp_path.iterdir()):
        whole = path.read_bytes()
        for length in range(len(whole)):
            path.write_bytes(whole[:length])
            with pytest.raises(traverse.Error, match=rf"^[^\n]*{path.name}: [^\n]*$"):
                traverse.Terrain.load(path)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("lowest", [-0.1, -9999])
def test_a_saved_terrain_loads_exactly_here_and_in_gdal(tmp_path, lowest):
    heights = np.array([[lowest, np.nan, 1 / 3], [1e-7, 1234.5678, 0]])
    origin = (388096.02, 3948996.07)
    traverse.Terrain(heights, 0.05, origin).save(tmp_path / "a.asc")
    again = load_quietly(tmp_path / "a.asc")
    np.testing.assert_array_equal(again.heights, heights)
    assert (again.resolution, again.origin) == (0.05, origin)
    with rasterio.open(tmp_path / "a.asc", DATATYPE="Float64") as file:
        np.testing.assert_array_equal(file.read(1, masked=True).filled(np.nan), heights[::-1])
        assert tuple(file.bounds[:2]) == pytest.approx(origin, abs=1e-8)


def test_gdal_reads_the_image_of_a_saved_ros_map(tmp_path):
    traverse.Occupancy([[0, -1], [100, 0]], 0.1).save(tmp_path / "a.yaml")
    with rasterio.open(tmp_path / "a.pgm") as file:
        assert file.read(1).tolist() == [[0, 254], [254, 205]]


@pytest.mark.parametrize("name", ["dem_squared.tif", "volcano_16bit.png", "west_bijou_gully.asc"])
@pytest.mark.filterwarnings("ignore:.*(degrees|how wide)")
def test_the_public_rasters_read_to_their_published_values(data, command, name):
    expected = json.loads((data / "expected.json").read_text())["files"][f"rasters/{name}"]
    info = command("info", data / "rasters" / name)
    ours = [info[key] for key in ("width", "height", "unknown", "min", "max")]
    ours.append(np.nanmean(traverse.Terrain.load(data / "rasters" / name).heights))
    keys = ("ncols", "nrows", "nodata_cells", "z_min", "z_max", "z_mean")
    assert ours == pytest.approx([expected[key] for key in keys], abs=1e-3)


def test_a_second_of_arc_at_38_degrees_north_is_24_metres(data):
    with pytest.warns(UserWarning, match="degrees of longitude"):
        terrain = traverse.Terrain.load(data / "rasters/dem_squared.tif")
    assert terrain.resolution == pytest.approx(1852 / 60 * np.cos(np.radians(38)), rel=0.005)


def test_the_commands_take_the_scale_of_an_image(tmp_path, command):
    path = tmp_path / "a.png"
    Image.fromarray(np.full((40, 60), 51, np.uint8)).save(path)
    scale = ["--resolution=0.1", "--origin=-3,-2", "--height-range=1,2"]
    info = command("info", path, *scale)
    assert (info["resolution"], info["origin"], info["max"]) == (0.1, [-3, -2], pytest.approx(1.2))
    assert command("plan", path, "--from=-1,0", "--to=1,0", *scale)["found"]
    run = command("simulate", "--terrain", path, "--start=-1,0,0", "--distance=1", *scale)
    assert run["outcome"] == "crossed"


def test_a_dtype_that_is_not_read_is_named(tmp_path):
    np.save(tmp_path / "a.npy", FROM_THE_TOP.astype("<f2"))
    with pytest.raises(traverse.FormatError, match="its dtype is '<f2', expected"):
        traverse.Terrain.load(tmp_path / "a.npy")
