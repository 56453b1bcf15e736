python.extension_module('_native', wrapper,
  include_directories: native_includes,
  # SWIG's output is large, has nothing to gain from optimising, and is not ours to keep clean.
  override_options: ['optimization=1', 'warning_level=0', 'werror=false'],
  link_with: native_helpers,
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  dependencies: native_needs,
  subdir: 'traverse',
  install: true)

install_subdir(meson.current_source_dir(), install_dir: python.get_install_dir(),
  exclude_files: 'meson.build', exclude_directories: '__pycache__', install_tag: 'python-runtime')
