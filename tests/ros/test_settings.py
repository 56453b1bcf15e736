"""Parameters, and the files that list them."""

import re
from dataclasses import asdict
from math import nan

import pytest
import yaml
from desk import Desk
from middleware import PACKAGE

import traverse
from traverse_ros.port import SetupError
from traverse_ros.settings import Settings
from traverse_ros.simulator import SimulatorSettings

MANUAL = PACKAGE.parents[1] / "docs/ros.md"


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"World_Frame": "map"}, "did you mean world_frame?"),
        ({"rate": 2}, "rate is 2.0, expected 10 to 200"),
        ({"cloud_timeout": nan}, "expected a finite number"),
        ({"use_imu": "yes"}, "expected true or false"),
        ({"base": "nifti"}, "expected one of standard, niftibot"),
        ({"flipper_joints": ["a", "b"]}, "expected a list of 4"),
        ({"flipper_signs": [1, 1, 0, 1]}, "expected 1 or -1"),
        ({"base_frame": "/"}, "base_frame is empty"),
        ({"model": "absent.trv"}, "absent.trv"),
        ({"robot": "niftibott"}, "niftibott"),
        ({"arm": "jab_dem", "strategy": "guess"}, "guess"),
        ({"remapping": {"cmd_vel_in": "cmd_vel"}}, "would pass by the gate"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(parameters, cause):
    with pytest.raises(SetupError, match=re.escape(cause)):
        Desk(**parameters)


def test_an_unknown_course_is_refused():
    with pytest.raises(SetupError, match="palet"):
        Desk("palet")


def test_the_geometric_controller_needs_no_model():
    Desk(controller="geometric", robot="niftibot").get_going()


@pytest.mark.parametrize("version", ["ros1", "ros2"])
def test_the_parameter_files_hold_the_defaults(version):
    found = yaml.safe_load((PACKAGE / version / "config/traverse.yaml").read_text())
    found = found["/**"]["ros__parameters"] if version == "ros2" else found
    as_tuples = {key: tuple(v) if isinstance(v, list) else v for key, v in found.items()}
    assert as_tuples == asdict(Settings())


def test_the_manual_names_every_parameter_topic_and_service():
    desk = Desk(use_imu=True).run(0.5)
    wires = {*desk.bus.listeners, *desk.bus.sent, *desk.bus.services}
    names = {re.sub("^/(traverse|simulator)/", "~/", wire).lstrip("/") for wire in wires}
    names |= {*asdict(Settings()), *asdict(SimulatorSettings())}
    assert names <= set(re.findall(r"`/?([^`\n]+)`", MANUAL.read_text()))


def test_the_package_has_the_librarys_version():
    assert f"<version>{traverse.__version__}</version>" in (PACKAGE / "package.xml").read_text()
