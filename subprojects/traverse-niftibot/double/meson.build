# Not named librover, so that the loader can never take one for the other.
double_library = shared_library('rover-double', 'bus.c', 'control.c', 'plant.c', 'symbols.c',
  dependencies: [traverse, libm, threads],
  gnu_symbol_visibility: 'hidden',
  build_by_default: false)
double_dep = declare_dependency(link_with: double_library,
  include_directories: include_directories('.'), dependencies: traverse)
