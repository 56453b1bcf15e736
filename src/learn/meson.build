traverse_sources += files()
