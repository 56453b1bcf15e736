traverse_sources += files(
  'distance.c',
  'occupancy.c',
  'path.c',
  'planner.c',
  'queue.c',
  'search.c',
  'smoothing.c',
  'traversability.c',
  'traversability_estimate.c',
  'traversability_file.c',
  'traversability_learn.c',
  'traversability_spread.c',
)
