check_tests += [
  'nav/planner',
  'nav/traversability',
]
slow_check_tests += [
  'nav/repeated_trips',
  'nav/scenarios',
]
