traverse_sources += files()
traverse_sources += files('terrain.c')
