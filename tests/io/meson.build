check_tests += ['io/robot_file']
check_tests += [
  'io/examples',
  'io/file_kind',
  'io/log',
  'io/log_format',
  'io/pcd_binary',
  'io/pcd_text',
  'io/public_data',
  'io/terrain_file',
  'io/text',
]
