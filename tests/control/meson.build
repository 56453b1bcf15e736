check_tests += ['control/allocation', 'control/controller', 'control/gate']
check_tests += ['control/felt', 'control/runner']
check_tests += ['control/flippers', 'control/geometric',
  'control/guard', 'control/stability']
