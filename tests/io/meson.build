check_tests += ['io/robot_file']
