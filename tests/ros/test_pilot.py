"""What the traverse node does with its inputs, good and bad, without middleware."""

from math import nan

import numpy as np
import pytest
from desk import Desk, as_message
from doubles import StampedRig

from traverse.messages import to_cloud


def restamp(fields, stamp):
    return fields | {"header": fields["header"] | {"stamp": stamp}}


def shift(fields, metres):
    (link,) = fields["transforms"]
    place = link["transform"]["translation"]
    moved = link["transform"] | {"translation": place | {"x": place["x"] + metres}}
    return {"transforms": [link | {"transform": moved}]}


def test_planar_odometry_and_an_imu_get_the_robot_over_the_pallet():
    def flatten(odometry):
        pose = odometry["pose"]["pose"]
        turn = np.array([pose["orientation"][axis] for axis in "zw"])
        z, w = turn / np.linalg.norm(turn)
        flat = {"position": pose["position"] | {"z": 0}, "orientation": {"z": z, "w": w}}
        return odometry | {"pose": {"pose": flat}}

    desk = Desk("pallet", pose_source="odometry", use_imu=True)
    desk.rig.cut("/tf")
    desk.rig.tampering["odom"] = flatten
    assert desk.finish() == "crossed"


def test_the_robot_stops_before_a_wall_and_says_why():
    desk = Desk("wall")
    assert desk.finish() == "stopped"
    assert desk.message.startswith("stop: ") and desk.rig.reason == "wall"


@pytest.mark.parametrize("rate", [10, 20])
def test_the_tracks_stand_half_a_second_after_the_last_cloud_and_go_on_with_the_next(rate):
    desk = Desk(rate=rate).get_going().run(1)
    desk.rig.cut("points")
    desk.run(0.5 - (desk.rig.now - desk.rig.last_sent["points"]))
    assert abs(desk.rig.world.true_state.speed) < 0.01
    assert "the last cloud in lidar is 0." in desk.message
    del desk.rig.tampering["points"]
    desk.get_going()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda cloud: cloud | {"data": cloud["data"][:100]}, "the cloud has 100 bytes"),
        (lambda cloud: cloud | {"fields": cloud["fields"][:2]}, "no field z"),
        (lambda cloud: restamp(cloud, 1.7e9), "check its sender's clock"),
        (lambda cloud: cloud | {"header": cloud["header"] | {"frame_id": "lost"}}, "'lost'"),
        (lambda cloud: cloud | {"data": b"\xff" * len(cloud["data"])}, "has no point"),
        (lambda cloud: cloud | {"width": 0, "data": b""}, "has no point"),
    ],
    ids=["short", "no z", "other clock", "unknown frame", "all NaN", "empty"],
)
def test_useless_clouds_stop_the_robot(spoil, cause):
    desk = Desk().get_going()
    desk.rig.tampering["points"] = spoil
    assert desk.run(0.4).stands_for(1)
    assert desk.rig.reason == "stale" and cause in desk.message


def send_rear_cloud(desk, **changes):
    mount = {"translation": {}, "rotation": {"w": 1}}
    link = {"header": {"frame_id": "lidar"}, "child_frame_id": "rear", "transform": mount}
    desk.bus.publish("/tf_static", {"transforms": [link]})
    cloud = desk.bus.sent["/points"][-1] | {"header": {"stamp": desk.rig.now, "frame_id": "rear"}}
    desk.bus.publish("/points", cloud | changes)


def test_one_lidar_does_not_hide_the_silence_of_another():
    desk = Desk().get_going()
    send_rear_cloud(desk)
    assert desk.run(0.4).stands_for(0.5) and "the last cloud in rear" in desk.message
    desk.call("enable", data=True)
    desk.get_going()


def test_one_lidar_does_not_hide_the_blindness_of_another():
    desk = Desk().get_going()
    send_rear_cloud(desk)
    for _ in range(5):
        send_rear_cloud(desk.run(0.1), width=0, data=b"")
    assert desk.rig.speed == 0 and "the last cloud in rear" in desk.message


def test_a_cloud_waits_for_a_pose_that_comes_late():
    desk, held = Desk("pallet"), []

    def delay(fields):
        held.append(fields)
        return held.pop(0) if len(held) > 1 else None

    desk.rig.tampering["/tf"] = delay
    desk.get_going().run(2)
    assert desk.rig.speed > 0 and desk.rig.verdicts[-1]["dropped_clouds"] == "0"


def test_a_pose_that_jumps_clears_the_map_and_needs_a_person():
    desk = Desk().get_going()
    desk.rig.tampering["/tf"] = lambda fields: shift(fields, 2)
    assert desk.stands_for(1)
    assert desk.rig.reason == "jump" and "call enable" in desk.message
    desk.call("enable", data=True)
    assert desk.stands_for(0.5)
    desk.let_go()
    desk.get_going()


def test_odometry_that_restarts_elsewhere_after_a_silence_has_jumped():
    desk = Desk().get_going()
    desk.rig.cut("/tf")
    desk.run(1.5).rig.tampering["/tf"] = lambda fields: shift(fields, -2)
    assert desk.stands_for(1) and desk.rig.reason == "jump"


def test_a_robot_that_braked_while_its_pose_was_missing_has_not_jumped():
    desk = Desk().get_going().run(1)
    desk.rig.cut("/tf")
    assert desk.run(1.5).rig.speed == 0
    del desk.rig.tampering["/tf"]
    desk.get_going()


def test_a_clock_that_stands_stops_the_tracks():
    desk = Desk().get_going()
    desk.wall_time += 0.5
    desk.pilot.tick()
    assert (desk.rig.speed, desk.rig.reason) == (0, "clock")


def test_a_clock_that_jumps_back_stops_the_tracks():
    desk = Desk().get_going().run(1)
    desk.bus.time = 0.05
    desk.pilot.tick()
    assert (desk.rig.speed, desk.rig.reason) == (0, "jump")


def test_a_differential_that_is_no_longer_heard_stops_the_tracks():
    desk = Desk().get_going()
    desk.rig.tampering["joint_states"] = lambda joints: (
        joints | {"name": joints["name"][1:], "position": joints["position"][1:]}
    )
    assert desk.run(0.3).stands_for(0.3) and "left_track_j" in desk.message


def test_a_request_that_is_no_number_stops_the_tracks():
    desk = Desk().get_going()
    desk.rig.tampering["cmd_vel_in"] = lambda _: {"linear": {"x": nan}, "angular": {}}
    assert desk.stands_for(0.5)


def test_until_it_is_enabled_it_reports_but_gives_no_orders():
    desk = Desk(start_enabled=False).run(1)
    outputs = ("/cmd_vel", "/flipper_commands", "/flipper_position_commands")
    assert not any(desk.bus.sent[topic] for topic in outputs)
    assert desk.rig.verdicts[-1]["enabled"] == "false" and desk.rig.reason != "stale"
    desk.call("enable", data=True)
    assert desk.stands_for(0.5), "a stick that was already held must not start it"
    desk.let_go()
    desk.get_going()
    assert all(desk.bus.sent[topic] for topic in outputs)
    desk.call("enable", data=False)
    orders = len(desk.rig.orders)
    assert desk.rig.speed == 0 and len(desk.run(1).rig.orders) == orders


def test_a_stick_that_is_held_back_does_not_start_the_robot_either():
    def back(_):
        return {"linear": {"x": -0.2}, "angular": {}}

    desk = Desk().get_going().run(3)
    desk.call("enable", data=False)
    desk.rig.tampering["cmd_vel_in"] = back
    desk.run(0.5).call("enable", data=True)
    assert desk.stands_for(0.5) and desk.rig.reason == "aborted"
    desk.let_go()
    desk.rig.tampering["cmd_vel_in"] = back
    assert desk.run(2, lambda: desk.rig.speed).rig.speed < 0


def test_joints_of_other_names_signs_and_zeros():
    """A raised tip is positive, and the angle is sign * position + offset."""
    names, signs, offsets = list("abcd"), [1, -1, 1, -1], [0.5, 0.5, -1.0, 2.0]
    usual = Desk().get_going().bus.sent["/flipper_commands"][-1]["position"]

    def convert(niftibots):
        return ((np.multiply(niftibots, [-1, -1, 1, 1]) - offsets) * signs).tolist()

    desk = Desk(flipper_joints=names, flipper_signs=signs, flipper_offsets=offsets)
    desk.rig.tampering["joint_states"] = lambda joints: (
        joints | {"name": names, "position": convert(joints["position"][1:])}
    )
    command = desk.get_going().bus.sent["/flipper_commands"][-1]
    assert command["name"] == names
    assert command["position"] == pytest.approx(convert(usual))
    assert desk.bus.sent["/flipper_position_commands"][-1]["data"] == command["position"]


def test_stamped_twists_in_and_out():
    desk = Desk(rig=StampedRig, cmd_vel_stamped=True, cmd_vel_in_stamped=True)
    delay = 0
    desk.rig.tampering["cmd_vel_in"] = lambda twist: (
        {"header": {"stamp": desk.rig.now - delay}, "twist": twist}
    )
    desk.get_going().run(1)
    delay = 0.6
    assert desk.stands_for(0.5) and "0.60 s old" in desk.rig.verdicts[-1]["operator"]


def test_the_map_and_the_dem_for_rviz_lie_on_the_course():
    desk = Desk("pallet")
    for topic in ("/traverse/map", "/traverse/markers"):
        desk.bus.listeners[topic].append(lambda _: None)
    desk.run(20, lambda: desk.rig.world.result.distance > 1).run(0.2)
    height = desk.rig.world.course.height
    x, y, z = to_cloud(as_message(desk.bus.sent["/traverse/map"][-1])).points.T
    assert np.mean(abs(z - height(x, y)) < 0.03) > 0.9 and z.max() > 0.1

    dem = desk.bus.sent["/traverse/markers"][-1]["markers"][0]
    origin = list(dem["pose"]["position"].values())  # the robot heads along x
    x, y, z = np.add([list(point.values()) for point in dem["points"]], origin).T
    assert np.mean(abs(z - height(x, y)) < 0.03) > 0.8 and z.max() > 0.1
