check_tests += [
  'io/examples',
  'io/file_kind',
  'io/log',
  'io/log_format',
  'io/pcd_binary',
  'io/pcd_text',
  'io/picture',
  'io/public_data',
  'io/robot_file',
  'io/terrain_file',
  'io/text',
]
