/* Training tries each posture from one moment, so a branch must leave no trace in the next. */
#include "sim/sim.h"
#include "sim/testbed.h"

START_TEST(a_restored_robot_measures_what_it_did_when_it_was_saved)
{
    start();
    const trv_state before = drive(0.2, 0.2, 1);
    trv_sim_snapshot snapshot;
    trv_sim_save(bed.sim, &snapshot);

    set_flippers(-0.6, 40);
    const int flipper_motor = TRV_MOTORS - TRV_FLIPPERS;
    const trv_state standing = drive(0, 0, 2);
    ck_assert_double_gt(fabs(standing.currents[flipper_motor] - before.currents[flipper_motor]),
                        0.5);

    trv_sim_restore(bed.sim, &snapshot);
    const trv_state after = truth();
    for (int i = 0; i < 3; i++)
        ck_assert_double_eq_tol(after.pose.position[i], before.pose.position[i], 1e-9);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        ck_assert_double_eq_tol(after.flippers[i], before.flippers[i], 1e-9);
        ck_assert_double_eq_tol(after.currents[flipper_motor + i],
                                before.currents[flipper_motor + i], 1e-9);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, testbed_begin, testbed_end);
    tcase_add_test(tests, a_restored_robot_measures_what_it_did_when_it_was_saved);
}
