check_tests += [
  'core/arm',
  'core/cloud',
  'core/container',
  'core/file',
  'core/robot',
  'core/robot_shape',
  'core/state',
]
