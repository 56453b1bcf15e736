check_tests += ['core/cloud', 'core/container', 'core/file', 'core/robot', 'core/state']
check_tests += ['core/robot_shape']
