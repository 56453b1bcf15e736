check_tests += [
  'nav/explorer',
  'nav/fan',
  'nav/floor_plans',
  'nav/follower',
  'nav/mapper',
  'nav/planner',
  'nav/relief',
  'nav/router',
  'nav/surveyor',
  'nav/traversability',
]
slow_check_tests += [
  'nav/harmonic',
  'nav/repeated_trips',
  'nav/scenarios',
  'nav/steps',
]
inside_of += {'nav/relief': 'traverse'}
