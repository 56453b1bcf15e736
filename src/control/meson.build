stateless_sources += files('clearance.c', 'drive.c')

traverse_sources += files(
  'controller.c',
  'decision.c',
  'gate.c',
)
