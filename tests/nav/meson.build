check_tests += [
  'nav/planner',
]
