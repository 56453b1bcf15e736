support = static_library('jaco-test-support', 'main.c', 'bench.c',
  include_directories: double_includes, dependencies: [traverse_jaco_dep, check])

not_kinova = shared_module('not-kinova', 'not_kinova.c')

# Name, source, layout of the double, suite.
foreach row : [
  ['double', 'double', 'current', []],
  ['opening', 'opening', 'current', []],
  ['reach', 'reach', 'current', []],
  ['touch', 'touch', 'current', []],
  ['touch-six-slot', 'touch', 'six-slot', []],
  ['faults', 'faults', 'current', []],
  ['threads', 'threads', 'current', ['threads']],
  ['thousand-touches', 'thousand_touches', 'current', ['slow']],
]
  program = executable('test-jaco-' + row[0], 'test_' + row[1] + '.c',
    c_args: ['-DJOINT_SLOTS=' + (row[2] == 'current' ? '7' : '6'),
      '-DOLD_DOUBLE="@0@"'.format(doubles['old'].full_path()),
      '-DNOT_KINOVA="@0@"'.format(not_kinova.full_path())],
    include_directories: double_includes,
    link_with: [support, doubles[row[2]]],
    dependencies: [traverse_jaco_dep, check, system])
  test(row[0], program, suite: row[3], depends: [doubles['old'], not_kinova], timeout: 600)
endforeach
