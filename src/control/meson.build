stateless_sources += files('clearance.c', 'drive.c')

traverse_sources += files(
  'chooser.c',
  'controller.c',
  'creep.c',
  'decision.c',
  'feeler.c',
  'felt.c',
  'footing.c',
  'gate.c',
  'outline.c',
  'probe.c',
  'runner.c',
  'touch_cells.c',
  'touch_decisive.c',
  'touch_learning.c',
  'touch_policy.c',
)
