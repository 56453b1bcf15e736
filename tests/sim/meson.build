check_tests += ['sim/course', 'sim/lidar', 'sim/physics', 'sim/touching']
check_tests += ['sim/auto', 'sim/conformance', 'sim/disturbances', 'sim/kenaf', 'sim/rest']
slow_check_tests += ['sim/evaluate', 'sim/train']
