check_tests += ['sim/course', 'sim/lidar', 'sim/physics', 'sim/touching']
check_tests += ['sim/auto', 'sim/conformance', 'sim/disturbances', 'sim/kenaf', 'sim/rest']
check_tests += ['sim/pool']
slow_check_tests += ['sim/dispatch', 'sim/evaluate', 'sim/train']
