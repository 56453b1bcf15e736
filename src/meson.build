traverse_sources = []
subdir('core')
subdir('map')
subdir('learn')
subdir('control')

libtraverse = library('traverse', traverse_sources, include_directories: private_includes,
  dependencies: [libm, threads], gnu_symbol_visibility: 'hidden')
traverse_dep = declare_dependency(link_with: libtraverse, include_directories: public_includes)

io_sources = []
sim_sources = []
cli_sources = []
subdir('io')
subdir('sim')
subdir('cli')

io_needs = [libm, traverse_dep, dependency('yaml-0.1'), dependency('liblzf'), dependency('cairo')]
libtraverse_io = library('traverse-io', io_sources, stateless_sources,
  include_directories: private_includes, dependencies: io_needs, gnu_symbol_visibility: 'hidden')
traverse_io_dep = declare_dependency(link_with: libtraverse_io, dependencies: traverse_dep)

sim_needs = [libm, threads, traverse_dep, dependency('ode')]
libtraverse_sim = library('traverse-sim', sim_sources, stateless_sources,
  include_directories: private_includes, dependencies: sim_needs, gnu_symbol_visibility: 'hidden')
traverse_sim_dep = declare_dependency(link_with: libtraverse_sim, dependencies: traverse_dep)

if cli_sources.length() > 0
  traverse_command = executable('traverse', cli_sources, include_directories: private_includes,
    dependencies: [libm, traverse_io_dep, traverse_sim_dep, dependency('jansson')])
endif
