"""The installed package, in ROS 1 and in ROS 2. Times are those of the simulator's clock."""

import functools
import json
import subprocess
from xml.etree import ElementTree

import pytest
from middleware import PATIENCE, Ros1, Ros2


@functools.cache
def built(kind):
    return kind.build()


@pytest.fixture(params=[Ros1, Ros2])
def ros(request, tmp_path):
    with request.param(built(request.param), tmp_path) as session:
        yield session
    assert "Traceback" not in session.log.read_text(), session.log.read_text()


only_ros1 = pytest.mark.parametrize("ros", [Ros1], indirect=True)


def test_the_simulated_robot_crosses_the_pallet(ros):
    watcher = ros.start_scenario("watch")
    ros.start_simulation(course="pallet", real_time_factor=100)
    seen = ros.report_of(watcher)
    assert seen["outcome"] == "crossed", seen["verdicts"][-1]
    assert float(seen["peak_impact"]) < 25
    assert len({entry["posture"] for entry in seen["verdicts"]} - {""}) > 1
    assert seen["markers"] == ["dem", "robot", "touches", "verdict"]
    assert seen["map"] > 1000 and seen["course"] > 1000


def test_each_fault_stops_the_tracks_within_half_a_second(ros):
    node = ros.start_node({"cmd_vel_stamped": True})
    report = ros.report_of(ros.start_scenario("faults", node.pid))
    assert report["orders before enable"] == 0
    for fault in ("points", "/tf", "joint_states", "cmd_vel_in", "abort"):
        orders = report[fault]["orders"]
        stopped = next(time for time, speed in orders if speed == 0)
        assert stopped <= 0.5, fault
        assert not any(speed for time, speed in orders if time > 0.5), fault
        assert report[fault]["speeds"][1] < 0.01, fault
    assert report["points"]["orders"][0][1] > 0.25 and report["points"]["speeds"][0] < 0.01
    assert "the last cloud in lidar" in report["points"]["message"]
    assert report["abort"]["reason_code"] == "aborted"
    assert report["last speed"] == 0


def test_a_misspelt_parameter_ends_the_node_with_one_line(ros):
    ros.start_node({"cloud_timout": 1.0}).wait(PATIENCE)
    assert "there is no parameter cloud_timout; did you mean cloud_timeout?" in ros.log.read_text()


@only_ros1
def test_niftibot_feels_its_way_over_foil_through_its_driver_and_jab_dem(ros):
    ros.start_node({"start_enabled": True}, launch="niftibot.launch", arm="jab_dem")
    report = ros.report_of(ros.start_scenario("niftibot", "foil"))
    assert report["outcome"] == "crossed", report["last"]
    assert report["cells"] and not report["moved_meanwhile"]
    assert report["amperes"] and max(report["amperes"]) <= 5
    assert report["too_fast"] == 0


def test_the_stand_in_messages_have_the_checksums_of_the_drivers_own():
    """These are genmsg's, for the definitions in fcolas/nifti_ros_utils."""
    expected = {
        "CurrentsStamped": "612d7c364d952e0d2170a2821dd2bd7a",
        "FlippersState": "7e95d6456aca0895fd90cacc4b232a69",
        "FlippersTorque": "04b1a08465bee4bdf0e211984000b44b",
        "RobotStatusStamped": "57c03a2db12d8cfa50a17fe84f95f4c8",
        "TracksStamped": "8f32685125452f5bdf68130369af5296",
    }
    program = (
        "import json, sys, nifti_robot_driver_msgs.msg as m;"
        "print(json.dumps({name: getattr(m, name)._md5sum for name in sys.argv[1:]}))"
    )
    found = subprocess.check_output(["python", "-c", program, *expected], env=built(Ros1))
    assert json.loads(found) == expected


@pytest.mark.parametrize("ros", [Ros2], indirect=True)
def test_the_ros2_launch_files_name_only_what_is_installed(ros):
    share, prefix = ros.installed / "share/traverse_ros", "$(find-pkg-share traverse_ros)/"
    named = set()
    for launch in (share / "launch").iterdir():
        for element in ElementTree.parse(launch).iter():
            if element.get("pkg") == "traverse_ros":
                named.add(ros.program(element.get("exec")))
            named |= {share / v.split(prefix)[1] for v in element.attrib.values() if prefix in v}
    assert len(named) == 6 and all(path.is_file() for path in named)
