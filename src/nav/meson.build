traverse_sources += files(
  'distance.c',
  'occupancy.c',
  'path.c',
  'planner.c',
  'queue.c',
  'search.c',
  'smoothing.c',
)
