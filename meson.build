project('libtraverse', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release', 'default_library=both'])

cc = meson.get_compiler('c')
add_project_arguments('-D_DEFAULT_SOURCE', '-DTRV_VERSION="@0@"'.format(meson.project_version()),
  # Without fused multiply-add, every processor gives the same bytes.
  cc.get_supported_arguments('-ffp-contract=off', '-fno-math-errno'),
  language: 'c')

public_includes = include_directories('include')
private_includes = include_directories('include', 'src')
libm = cc.find_library('m', required: false)
threads = dependency('threads')

subdir('src')
subdir('tests')
