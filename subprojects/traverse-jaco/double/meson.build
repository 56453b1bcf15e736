# Stand-ins for Kinova's USB command library. They are for tests, and are never installed.
double_includes = include_directories('.')
double_core = static_library('kinova-double-core', 'body.c', 'contact.c', 'control.c',
  'controller.c', 'linkage.c', dependencies: system, pic: true, build_by_default: false)

doubles = {}
foreach layout, arguments : {
  'current': ['-DJOINT_SLOTS=7'],
  'six-slot': ['-DJOINT_SLOTS=6'],
  'old': ['-DJOINT_SLOTS=6', '-DWITHOUT_REFRESH'],
}
  doubles += {layout: shared_library('kinova-double-' + layout, 'api.c',
    c_args: arguments,
    link_whole: double_core,
    # Two of them in one process must not share their state.
    link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic'),
    dependencies: system,
    build_by_default: false)}
endforeach

double_library = doubles['current']
double_dep = declare_dependency(link_with: double_library, include_directories: double_includes)
