check_tests += ['control/allocation', 'control/controller', 'control/gate']
