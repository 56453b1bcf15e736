check_tests += ['control/allocation', 'control/controller', 'control/gate']
check_tests += ['control/felt', 'control/runner']
