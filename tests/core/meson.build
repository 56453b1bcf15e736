check_tests += ['core/cloud', 'core/container', 'core/file', 'core/robot', 'core/state']
check_tests += ['core/arm', 'core/robot_shape']
