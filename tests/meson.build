check = dependency('check')
test_support = static_library('test-support', 'support/main.c',
  dependencies: [check, traverse_dep])
test_environment = {'TRAVERSE_DATA': meson.project_source_root() / '..' / 'shared' / 'data'}

# Each folder adds the names of its programs: 'core/state' is core/test_state.c.
check_tests = []
subdir('core')
subdir('map')
subdir('learn')
subdir('control')
subdir('io')
subdir('sim')
subdir('cli')

foreach name : check_tests
  folder = name.split('/')[0]
  program = executable(name.underscorify(), folder / 'test_' + name.split('/')[1] + '.c',
    include_directories: [private_includes, include_directories('.')],
    link_with: test_support,
    dependencies: [check, libm, threads, traverse_io_dep, traverse_sim_dep])
  test(name, program, suite: folder, env: test_environment, timeout: 600)
endforeach
