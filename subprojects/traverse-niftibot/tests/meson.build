# Libraries that the adapter must refuse.
namesake = shared_module('rover-namesake', 'wrong_library.c')
incomplete = shared_module('rover-incomplete', 'wrong_library.c', c_args: '-DHAS_INIT')

test_needs = [niftibot_dep, double_dep, check, libm, threads]
test_args = [
  '-DDOUBLE_PATH="@0@"'.format(double_library.full_path()),
  '-DNAMESAKE_PATH="@0@"'.format(namesake.full_path()),
  '-DINCOMPLETE_PATH="@0@"'.format(incomplete.full_path()),
]
support = static_library('support', 'main.c', 'bench.c', c_args: test_args,
  dependencies: test_needs)

foreach name : ['double', 'faults', 'flippers', 'opening', 'readings', 'threads', 'tracks']
  test('niftibot_' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), c_args: test_args,
      link_with: support, dependencies: test_needs),
    suite: name == 'threads' ? ['threads'] : [],
    depends: [namesake, incomplete],
    timeout: 300)
endforeach
