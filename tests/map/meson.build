check_tests += [
  'map/dem',
  'map/lidar',
  'map/map',
  'map/surface',
  'map/sweep',
  'map/terrain',
  'map/touches',
]
