check_tests += ['sim/course', 'sim/lidar', 'sim/physics']
slow_check_tests += ['sim/evaluate', 'sim/train']
