check_tests += [
  'sim/auto',
  'sim/conformance',
  'sim/course',
  'sim/disturbances',
  'sim/floor_run',
  'sim/kenaf',
  'sim/lidar',
  'sim/physics',
  'sim/pool',
  'sim/rest',
  'sim/snapshots',
  'sim/touching',
]
slow_check_tests += [
  'sim/dispatch',
  'sim/evaluate',
  'sim/train',
]
inside_of += {'sim/snapshots': 'traverse-sim'}
