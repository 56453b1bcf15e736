"""`traverse map`, on scenes whose heights are known."""

import subprocess

import numpy as np
import pytest

import traverse


def sheet(x0, x1, y0, y1, z, spacing=0.025):
    x, y = np.mgrid[x0 + spacing / 2 : x1 : spacing, y0 + spacing / 2 : y1 : spacing]
    return np.column_stack([x.ravel(), y.ravel(), np.broadcast_to(z, x.size)])


@pytest.fixture
def build(command, tmp_path):
    """Maps some clouds; gives the result and the saved map."""

    def run(*arguments):
        words = list(arguments)
        for i, points in enumerate(arguments):
            if isinstance(points, np.ndarray):
                words[i] = tmp_path / f"{i}.pcd"
                traverse.save_points(words[i], points)
        result = command("map", *words, "--out", tmp_path / "map.trv")
        counted = result["inserted"] + sum(result["skipped"].values())
        assert counted == sum(len(a) for a in arguments if isinstance(a, np.ndarray))
        return result, traverse.Map.load(tmp_path / "map.trv")

    return run


def refusal(build, *arguments):
    with pytest.raises(subprocess.CalledProcessError) as failure:
        build(*arguments)
    assert failure.value.returncode == 1
    return failure.value.stderr.decode()


@pytest.mark.parametrize("origin", [(0, 0, 0), (388096, 3948996, 1500)])
def test_a_ceiling_goes_and_what_stands_in_the_way_stays(build, origin):
    floor = sheet(-3, 3, -2, 2, 0)
    floor = floor[np.hypot(floor[:, 0] + 1.5, floor[:, 1]) > 1.2]  # a scanner's blind spot
    table, beam = sheet(1, 2, 1, 1.5, 0.9), sheet(1, 1.2, -1.5, -0.5, 0.3)
    wall = np.vstack([sheet(2.5, 2.55, -2, 2, z) for z in np.arange(0, 2.4, 0.05)])
    result, ground = build(np.vstack([floor, sheet(-3, 3, -2, 2, 2.4), table, beam, wall]) + origin)
    assert (result["width"], result["height"]) == (120, 80)
    assert result["origin"] == pytest.approx(np.add(origin[:2], (-3, -2)), abs=1e-6)
    x, y = (np.array([(0.5, 0), (-1.5, 0), (1.5, 1.2), (1.1, -1), (2.52, 0)]) + origin[:2]).T
    heights = ground.height(x, y) - origin[2]
    assert heights == pytest.approx([0, np.nan, 0, 0.3, 2.4], abs=0.01, nan_ok=True)


def test_a_platform_with_an_unseen_face_and_a_steep_hill_are_ground(build):
    hill = sheet(4, 8, 0, 3, 0)
    hill[:, 2] = 2 + 1.5 * (hill[:, 0] - 4)
    points = np.vstack([sheet(0, 2.025, 0, 3, 0), sheet(2.025, 4, 0, 3, 2), hill])
    result, ground = build(points)
    assert result["unknown"] == 0
    assert ground.height([1, 2.07, 3, 7.525], 1.5) == pytest.approx([0, 2, 2, 7.29], abs=0.03)


def test_centimetres_of_utm_northings_fall_in_their_own_cells(build):
    row = sheet(0, 0.5, 0.01, 0.03, 0, 0.02)
    rows = [row + i * np.array([0, 0.05, 0.01]) for i in range(3)]
    _, ground = build(np.vstack(rows) + np.array([388096, 3948996, 0]))
    heights = ground.height(388096.2, [3948996.02, 3948996.07, 3948996.12])
    assert heights == pytest.approx([0, 0.01, 0.02], abs=1e-6)


def test_each_cloud_has_its_pose_and_casts_rays(build):
    ahead = np.vstack([sheet(1, 2, -0.5, 0.5, -1), [[0, 0, 0], [0.01, 0, 0], [np.nan, 0, 0]]])
    poses = "--sensor-pose=10,20,1,0,0,0", "--sensor-pose=10,20,1.2,0,0,180"
    result, ground = build(ahead, ahead, *poses)
    assert (result["skipped"]["out_of_range"], result["skipped"]["non_finite"]) == (4, 2)
    assert ground.height([11.5, 8.5], 20) == pytest.approx([0, 0.2])
    assert ground.query(10.52, 20.02).upper_bound == pytest.approx(0.5, abs=0.03)


def test_bounds_and_a_range_of_heights_choose_a_part_of_a_storey(build):
    house = np.vstack([sheet(0, 4, 0, 2, z) for z in (0, 3, 6)])
    y_up = np.column_stack([house[:, 0], house[:, 2], -house[:, 1]])
    result, _ = build(y_up, "--up=y", "--bounds=1,0,3,1", "--z-range=2,9", "--resolution=0.1")
    assert [result[key] for key in ("width", "height", "min", "max")] == [20, 10, 3, 3]
    assert result["inserted"] == result["skipped"]["overhead"] == 80 * 40


def test_a_wide_site_gets_coarser_cells_or_advice(build):
    strip = sheet(0, 300, 0, 2, 0, 0.5)
    assert build(strip)[0]["resolution"] == 0.2
    assert "--bounds, or a coarser --resolution" in refusal(build, strip, "--resolution=0.1")
    assert "2048 cells of 1 m a side; choose a part" in refusal(build, strip * 10)
    assert "no point is finite" in refusal(build, strip, "--z-range=1,2")


def test_a_cloud_is_not_overwritten(build, command, tmp_path):
    (tmp_path / "map.trv").write_text("1 2 3\n")
    assert "a point cloud is there" in refusal(build, sheet(0, 1, 0, 1, 0))
    assert command("info", tmp_path / "map.trv")["points"] == 1


@pytest.mark.parametrize(("name", "kind"), [("stairs.trv", "map"), ("stairs.asc", "terrain")])
def test_a_real_staircase_is_mapped_and_planned_on(command, data, tmp_path, name, kind):
    out, plot = tmp_path / name, tmp_path / "map.png"
    result = command("map", data / "clouds/anymal_stairs.pcd", "--out", out, "--plot", plot)
    info = command("info", out)
    assert (info["kind"], info["unknown"]) == (kind, result["unknown"])
    assert plot.read_bytes().startswith(b"\x89PNG")
    ground = (traverse.Map if kind == "map" else traverse.Terrain).load(out)
    assert ground.height([1.9, 4.1], 0.7) == pytest.approx([0.6, 1.285], abs=0.02)
    route = command("plan", out, "--from=1.95,0.8", "--to=4.2,0.8")
    assert route["length"] == pytest.approx(2.25, rel=0.2)
