"""Inserting a real sweep of 131,072 points into the map, against NumPy and OctoMap."""

import sys
from pathlib import Path

import measure

# isort: split
import numpy as np
import octomap
from numpy_map import NumpyMap

import traverse

SWEEP = Path(__file__).resolve().parents[3] / "shared/data/clouds/marv_ouster_organised.pcd"
SENSOR = traverse.Pose.from_angles(0, 0, 0.476, yaw=np.radians(135))
RESOLUTION, REACH = 0.05, 4.0  # of the default map, from its centre to its sides


def check_agreement(peer, ours, theirs, tolerance):
    """The peers judge strays and branches otherwise, so a few cells may differ."""
    seen = np.isfinite(theirs[np.isfinite(ours)])
    close = abs(ours - theirs)[np.isfinite(ours + theirs)] <= tolerance
    print(
        f"  {peer} has {seen.mean():.1%} of our {len(seen)} heights, "
        f"{close.mean():.1%} of them within {100 * tolerance:g} cm"
    )
    if min(seen.mean(), close.mean()) < 0.9:
        sys.exit(f"{peer} gives another map")


def octomap_insert(tree, points):
    """With the options that its manual gives for speed, and rays no longer than ours."""
    tree.insertPointCloud(points, np.array(SENSOR.position), REACH, lazy_eval=True, discretize=True)


def nearest_voxels(tree, heights):
    """The height of the occupied voxel that lies nearest to each of ours, in the same column."""
    found = np.full(heights.shape, np.inf)
    for leaf in tree.begin_leafs():
        if tree.isNodeOccupied(leaf):
            x, y, z = leaf.getCoordinate()
            cell = int((y + REACH) / RESOLUTION), int((x + REACH) / RESOLUTION)
            if abs(z - heights[cell]) < abs(found[cell] - heights[cell]):
                found[cell] = z
    return found


def compare_with_numpy(name, cloud, robot, target=None):
    """Returns our times for an empty map, and for one that holds the scene already."""
    state, ours, theirs = robot.standing(), traverse.Map(robot), NumpyMap(robot)
    times = []
    for fresh, condition in ((True, "empty map"), (False, "known scene")):

        def insert(map, fresh=fresh):
            if fresh:
                map.clear()
            map.insert(cloud, state)

        times.append(measure.seconds(lambda: insert(ours), 20))
        their_time = measure.seconds(lambda: insert(theirs))
        measure.against(f"NumPy, {name}, {condition}", their_time, times[-1], target)
    check_agreement("NumPy", ours.export().heights, theirs.heights, 0.03)
    return times


def compare_with_octomap(cloud, robot, our_times):
    points = cloud.world_points.astype(float)
    points = points[np.isfinite(points).all(axis=1)]
    tree = octomap.OcTree(RESOLUTION)
    empty = measure.seconds(lambda: octomap_insert(octomap.OcTree(RESOLUTION), points), 3)
    known = measure.seconds(lambda: octomap_insert(tree, points), 4)
    measure.against("OctoMap, empty map", empty, our_times[0], 20)
    measure.against("OctoMap, known scene", known, our_times[1], 20)

    ours = traverse.Map(robot)
    ours.insert(cloud, robot.standing())
    heights = ours.export().heights
    y, x = (np.indices(heights.shape) + 0.5) * RESOLUTION - REACH
    in_reach = np.sqrt(x**2 + y**2 + (heights - SENSOR.position[2]) ** 2) < REACH - RESOLUTION
    heights = np.where(in_reach, heights, np.nan)
    check_agreement("OctoMap", heights, nearest_voxels(tree, heights), RESOLUTION)


def main():
    measure.heading("Inserting a real sweep of 131,072 points")
    if not SWEEP.exists():
        print(f"  skipped: there is no {SWEEP}")
        return
    robot = traverse.Robot.preset()
    cloud = traverse.Cloud(traverse.load_points(SWEEP), sensor_pose=SENSOR)
    compare_with_octomap(cloud, robot, compare_with_numpy("rays", cloud, robot, 5))
    compare_with_numpy("no rays", traverse.Cloud(cloud.world_points.astype(np.float32)), robot)

    noise = np.random.default_rng(0).normal(0, 0.005, (10, *cloud.points.shape))
    tenfold = traverse.Cloud(np.vstack(cloud.points + noise).astype(np.float32), 0, SENSOR)
    map, state = traverse.Map(robot), robot.standing()
    measure.growth(lambda: map.insert(cloud, state), lambda: map.insert(tenfold, state))


if __name__ == "__main__":
    main()
