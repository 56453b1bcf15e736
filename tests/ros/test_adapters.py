"""The adapters for Niftibot's driver and for JabDEM, against their doubles."""

import numpy as np
import pytest
from desk import Desk, Message
from doubles import MOTOR_ON, Driver, jab


def niftibot(course="flat", **parameters):
    return Desk(course, Driver, base="niftibot", **parameters)


def test_niftibot_crosses_the_pallet_without_winding_its_flippers_round():
    desk = niftibot("pallet")
    assert desk.finish() == "crossed"
    assert -np.pi / 2 < np.min(desk.rig.targets) < np.max(desk.rig.targets) < np.pi
    assert 0 < min(desk.rig.amperes) <= max(desk.rig.amperes) <= 5, "more would mean 16 A"


def test_no_order_is_so_fast_that_the_driver_drops_it():
    desk = niftibot()
    desk.rig.tampering["cmd_vel_in"] = lambda _: {"linear": {"x": 5}, "angular": {"z": 1}}
    desk.run(3)
    assert max(speed for _, speed in desk.rig.orders) > 0.4 and desk.rig.too_fast == 0


def test_after_an_emergency_stop_the_robot_waits_to_be_asked_anew():
    desk = niftibot().get_going()
    desk.rig.emergency_stop = True
    assert desk.stands_for(0.5) and "the emergency stop is pressed" in desk.message
    desk.rig.emergency_stop = False
    assert desk.stands_for(0.5)
    desk.let_go()
    desk.get_going()


def test_a_stick_that_was_pulled_back_under_the_emergency_stop_does_not_start_the_robot():
    desk = niftibot().get_going()
    desk.rig.emergency_stop = True
    desk.run(0.2).rig.tampering["cmd_vel_in"] = lambda _: {"linear": {"x": -0.2}, "angular": {}}
    desk.run(0.2).rig.emergency_stop = False
    assert desk.stands_for(0.5)


@pytest.mark.parametrize("word", [0, MOTOR_ON | 0b1100], ids=["off", "too hot"])
def test_a_drive_at_fault_stops_the_robot_but_one_garbled_word_does_not(word):
    desk = niftibot().get_going()
    good = desk.rig.words
    desk.rig.words = bad = good | {"flipper_rear_left": word}
    desk.run(0.05).rig.words = good
    assert desk.run(0.2).rig.speed > 0
    desk.rig.words = bad
    assert desk.run(0.05).stands_for(0.5) and "flipper_rear_left" in desk.message


def at_the_foil(**parameters):
    desk = niftibot("foil", arm="jab_dem", **parameters)
    desk.run(30, lambda: desk.bus.calls)
    return desk


def answer(desk, first_index=1, **changes):
    request, reply = desk.bus.calls.pop()
    cell = (request[axis] + 1 - first_index for axis in ("row", "col"))
    reply.set_result(Message(**jab(desk.rig.world, *cell) | changes))


def serve(desk, seconds, **how):
    """Answers each call after a quarter of a second, and returns how many there were."""
    calls, end = 0, desk.rig.now + seconds
    while desk.rig.now < end and desk.rig.world.result.outcome == "running":
        if desk.bus.calls:
            assert desk.stands_for(0.2)
            answer(desk, **how)
            calls += 1
        desk.run(0.05)
    return calls


def test_jab_dem_gets_the_robot_over_foil_with_cells_counted_from_zero():
    desk = at_the_foil(jab_dem_first_index=0)
    assert serve(desk, 200, first_index=0) > 0
    assert desk.rig.world.result.outcome == "crossed", desk.message


@pytest.mark.parametrize("changes", [{"valid": False}, {"y": 3.0}, {"z": np.nan}], ids=str)
def test_a_useless_answer_is_no_ground(changes):
    desk = at_the_foil()
    distance = desk.rig.world.result.distance
    assert serve(desk, 3, **changes) == 4 and desk.rig.reason == "touch_failed"
    assert desk.rig.world.result.distance == pytest.approx(distance, abs=0.02)


def test_without_the_service_the_robot_waits_before_the_foil():
    desk = niftibot("foil", arm="jab_dem")
    desk.bus.service_is_up = False
    assert desk.finish() == "stopped" and desk.rig.reason == "arm_off" and not desk.bus.calls


def test_an_arm_that_has_not_answered_keeps_the_robot_from_backing_away():
    desk = at_the_foil()
    desk.rig.tampering["cmd_vel_in"] = lambda _: {"linear": {"x": -0.2}, "angular": {}}
    assert desk.stands_for(2)
    answer(desk)
    assert desk.run(2).rig.speed < 0


def test_a_call_that_breaks_off_holds_the_robot_until_a_person_has_seen_to_the_arm():
    desk = at_the_foil()
    desk.bus.calls.pop()[1].set_result(None)
    desk.rig.tampering["cmd_vel_in"] = lambda _: {"linear": {"x": -0.2}, "angular": {}}
    assert desk.stands_for(2) and any("stow the arm" in line for line in desk.bus.log)
    desk.call("enable", data=True)
    assert desk.run(2).rig.speed < 0
