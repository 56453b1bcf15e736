executable('memory', 'memory.c', dependencies: [libm, traverse_dep], build_by_default: false)
