check_tests += [
  'nav/fan',
  'nav/planner',
  'nav/traversability',
]
slow_check_tests += [
  'nav/harmonic',
  'nav/repeated_trips',
  'nav/scenarios',
  'nav/steps',
]
