check_tests += ['sim/course', 'sim/lidar', 'sim/physics', 'sim/touching']
slow_check_tests += ['sim/evaluate', 'sim/train']
