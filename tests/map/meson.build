check_tests += [
  'map/dem',
  'map/lidar',
  'map/map',
  'map/surface',
  'map/terrain',
  'map/touches',
]
