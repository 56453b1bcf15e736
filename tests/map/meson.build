check_tests += ['map/terrain']
