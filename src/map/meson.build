stateless_sources += files('lanes.c')

traverse_sources += files(
  'cloud_view.c',
  'column.c',
  'dem.c',
  'dem_cut.c',
  'fuse.c',
  'gauss.c',
  'ground.c',
  'insert.c',
  'map.c',
  'map_file.c',
  'ray.c',
  'sieve.c',
  'sills.c',
  'stray.c',
  'sweep.c',
  'terrain.c',
  'touches.c',
)
