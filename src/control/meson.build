stateless_sources += files('clearance.c', 'drive.c')

traverse_sources += files(
  'chooser.c',
  'controller.c',
  'decision.c',
  'footing.c',
  'gate.c',
)
