stateless_sources += files('drive.c')

traverse_sources += files(
  'clearance.c',
  'controller.c',
  'decision.c',
  'gate.c',
)
