executable('decisions', 'decisions.c', include_directories: test_includes,
  link_with: [test_support, stateless], dependencies: test_needs, build_by_default: false)
