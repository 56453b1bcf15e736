# The traverse node's parameters, with their defaults. docs/ros.md explains each.
/**:
  ros__parameters:
    start_enabled: false
    assume_ground: true
    controller: auto              # or learned, geometric
    model: ""
    robot: ""
    rate: 20.0

    world_frame: odom
    base_frame: base_link
    sensor_frame: ""
    origin: [0.0, 0.0, 0.0]
    pose_source: tf               # or odometry
    use_imu: false

    cloud_timeout: 0.3
    state_timeout: 0.25
    operator_timeout: 0.4

    base: standard
    cmd_vel_in_stamped: false
    cmd_vel_stamped: false
    flipper_joints:
      [front_left_flipper_j, front_right_flipper_j, rear_left_flipper_j, rear_right_flipper_j]
    flipper_signs: [-1.0, -1.0, 1.0, 1.0]
    flipper_offsets: [0.0, 0.0, 0.0, 0.0]
    differential_joint: left_track_j
    differential_bias: 0.0

    arm: none                     # or jab_dem
    strategy: ""
    jab_dem_frame: ""
    jab_dem_first_index: 1
