fs = import('fs')

# `meson test` leaves out two suites; `--setup libtraverse:all` runs them too.
add_test_setup('quick', exclude_suites: ['slow', 'abi'], is_default: not meson.is_subproject())
add_test_setup('all')

# A locale that writes decimals with a comma, made here so that the host need not have one.
locales = meson.current_build_dir()
localedef = find_program('localedef', required: false)
if localedef.found() and not fs.exists(locales / 'de_DE.UTF-8' / 'LC_NUMERIC')
  run_command(localedef, '-i', 'de_DE', '-f', 'UTF-8', locales / 'de_DE.UTF-8', check: false)
endif

test_environment = {
  'LOCPATH': locales,
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
    meson.current_source_dir() / 'support' / 'leaks.supp'),
  'TRAVERSE_COMMAND': meson.project_build_root() / 'src' / 'traverse',
  'TRAVERSE_DATA': meson.project_source_root() / '..' / 'shared' / 'data',
  'TRAVERSE_SOURCE': meson.project_source_root(),
}
test_includes = [private_includes, include_directories('.')]
test_needs = [check, dependency('cairo'), jansson, ode, libm, threads, all_libraries]
test_support = static_library('test-support', 'support/main.c', 'cli/command.c',
  include_directories: test_includes, dependencies: test_needs, override_options: 'werror=false')

# Each folder adds the names of its programs: 'core/state' is core/test_state.c.
check_tests = []
slow_check_tests = []
# A test that calls what a library hides names that library here, and is linked with its objects.
inside_of = {}
subdir('core')
subdir('map')
subdir('learn')
subdir('control')
subdir('nav')
subdir('properties')
subdir('threads')
subdir('io')
subdir('sim')
subdir('cli')

foreach name : check_tests + slow_check_tests
  folder = name.split('/')[0]
  part = inside_of.get(name, '')
  program = executable(name.underscorify(), folder / 'test_' + name.split('/')[1] + '.c',
    objects: part == '' ? [] : built[part].extract_all_objects(recursive: false),
    include_directories: test_includes, link_with: [test_support, stateless],
    dependencies: [test_needs, part == '' ? [] : libraries[part]['needs']],
    override_options: 'werror=false')
  test(name, program, suite: name in slow_check_tests ? 'slow' : folder, env: test_environment,
    depends: folder == 'threads' ? [] : traverse_command, timeout: 600)
endforeach

if have_adapters
  subdir('hardware')
  subdir('api')
endif
subdir('formats')
subdir('fuzz')
subdir('arm')
subdir('package')
subdir('compatibility')
subdir('bench')
