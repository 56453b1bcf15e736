// From points to a command in C++: handles free themselves, and a bad status is an exception.
#include <array>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <traverse/traverse.h>
#include <vector>

namespace
{

void check(trv_status status)
{
    if (status != TRV_OK)
        throw std::runtime_error(trv_last_error());
}

// Every function that makes a handle takes its address last.
template <typename T, typename Create, typename... Arguments>
auto make(Create create, void (*destroy)(T *), Arguments... arguments)
{
    T *handle = nullptr;
    check(create(arguments..., &handle));
    return std::unique_ptr<T, void (*)(T *)>(handle, destroy);
}

// Stands in for a lidar: a floor, with a step 0.15 m high that begins 0.8 m ahead.
std::vector<std::array<double, 3>> scan()
{
    std::vector<std::array<double, 3>> points;
    for (int i = 0; i < 100; i++)
        for (int j = -50; j < 50; j++)
            points.push_back({0.025 * i, 0.025 * j, i < 32 ? 0 : 0.15});
    return points;
}

void decide()
{
    // A handle must outlive those that are made from it, and in this order it does.
    const auto model = make(trv_model_preset, trv_model_destroy, "niftibot");
    const trv_robot *robot = trv_model_robot(model.get());
    const auto map = make(trv_map_create, trv_map_destroy, robot, nullptr);
    const auto controller =
        make(trv_controller_create, trv_controller_destroy, model.get(), nullptr);

    trv_state state;
    check(trv_state_init(&state, sizeof state));
    state.time = 0;
    state.pose = trv_pose_from_angles(0, 0, trv_robot_get_config(robot)->origin_height, 0, 0, 0);
    for (double &angle : state.flippers)
        angle = 1.57;
    check(trv_map_assume_ground(map.get(), &state));

    const auto points = scan();
    trv_cloud cloud;
    check(trv_cloud_init(&cloud, sizeof cloud, points.data(), points.size(), TRV_FLOAT64));
    cloud.time = state.time;
    check(trv_map_insert(map.get(), &cloud, &state, nullptr));

    trv_request request{};
    request.size = sizeof request;
    request.speed = 0.3;
    trv_command command{};
    command.size = sizeof command;
    trv_decision decision{};
    decision.size = sizeof decision;
    check(trv_controller_step(controller.get(), map.get(), &state, &request, &command, &decision));
    std::cout << trv_verdict_name(decision.verdict) << " at " << command.speed
              << " m/s: " << trv_reason_text(decision.reason) << '\n';
}

} // namespace

int main()
{
    try {
        decide();
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
