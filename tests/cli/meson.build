check_tests += [
  'cli/classify',
  'cli/decide',
  'cli/evaluate',
  'cli/explore',
  'cli/info',
  'cli/learned',
  'cli/postures',
  'cli/real_scans',
  'cli/simulate',
  'cli/touching',
  'cli/train',
  'cli/usage',
]
slow_check_tests += [
  'cli/lanes',
]
