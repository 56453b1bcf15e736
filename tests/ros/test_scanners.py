"""Planar scanners. A level one hits a wall 0.21 m up, and Niftibot can climb a step so high."""

from math import radians

import numpy as np
import pytest
from desk import Desk
from doubles import Scanner

from traverse.messages import to_cloud
from traverse_ros.swing import is_planar


def test_a_rolling_scanner_gets_the_robot_over_the_pallet():
    assert Desk("pallet", Scanner).finish() == "crossed"


def test_a_rolling_scanner_sees_a_wall_for_what_it_is():
    desk = Desk("wall", Scanner)
    assert desk.stands_for(4) and "has yet to swing" in desk.message
    assert desk.finish() == "stopped" and desk.rig.reason == "wall"


@pytest.mark.parametrize("as_cloud", [False, True])
@pytest.mark.parametrize("pitch", [0, radians(10)])
def test_a_fixed_scanner_never_lets_the_robot_move(pitch, as_cloud):
    desk = Desk("wall", Scanner)
    vars(desk.rig).update(roll_rate=0, pitch=pitch, as_cloud=as_cloud)
    assert desk.stands_for(1.5)
    assert {entry["verdict"] for entry in desk.rig.verdicts} == {"stop"}
    assert "cannot tell a wall from a step" in desk.message
    assert desk.rig.verdicts[-1]["clouds"] == "0"


def test_a_scanner_that_jams_stops_the_robot_until_it_rolls_on():
    desk = Desk("flat", Scanner).get_going()
    desk.rig.roll_rate = 0
    assert desk.run(0.6).stands_for(1) and "neither rolls nor pitches" in desk.message
    desk.rig.roll_rate = 1.2
    assert desk.run(0.2).rig.speed > 0, "one that rests at each end must not start afresh"


def test_a_fixed_scanner_beside_a_lidar_leaves_the_map_alone():
    desk, clouds = Desk(), []
    desk.bus.listeners["/traverse/map"].append(lambda message: clouds.append(to_cloud(message)))
    ring = {"angle_min": -1.0, "angle_increment": 0.01, "ranges": [1.5] * 200}
    for _ in range(30):
        stamp = {"stamp": desk.rig.now, "frame_id": "lidar"}
        desk.bus.publish("/scan", {"header": stamp, "range_min": 0.1, "range_max": 9, **ring})
        desk.run(0.05)
    assert desk.rig.speed > 0.2 and clouds[-1].points[:, 2].max() < 0.05


def test_one_point_off_the_plane_or_none_at_all_is_no_planar_scan():
    points = np.column_stack([np.ones(500), np.linspace(-1, 1, 500), np.zeros(500)])
    points[7] = np.nan
    assert is_planar(points)
    points[3, 2] = 0.01
    assert not is_planar(points) and not is_planar(points[:0]) and not is_planar(points * np.nan)
