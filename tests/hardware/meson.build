rover_double = niftibot_project.get_variable('double_library')
kinova_double = jaco_project.get_variable('double_library')

test('hardware/stack',
  executable('hardware_stack', 'test_stack.c',
    c_args: '-DROVER_DOUBLE_PATH="@0@"'.format(rover_double.full_path()),
    include_directories: test_includes, link_with: [test_support, stateless],
    dependencies: [test_needs, adapter_libraries, niftibot_project.get_variable('double_dep'),
      jaco_project.get_variable('double_dep')],
    override_options: 'werror=false'),
  suite: 'hardware', env: test_environment, timeout: 600)
