traverse_sources += files(
  'bins.c',
  'classifier.c',
  'classifier_codec.c',
  'descent.c',
  'extractor.c',
  'features_model4.c',
  'features_raw.c',
  'features_tracks.c',
  'forest.c',
  'forest_codec.c',
  'forest_fit.c',
  'forest_predict.c',
  'grow.c',
  'hiding.c',
  'model.c',
  'model_codec.c',
  'model_fit.c',
  'model_preset.c',
  'splitter.c',
  'touch_table.c',
  'tree.c',
)

# Compilers do not report what .incbin reads. This header names the file and holds its checksum,
# so model_preset.c is compiled again whenever the model changes.
traverse_sources += custom_target(input: 'niftibot.trvm', output: 'niftibot_file.h', capture: true,
  command: ['sh', '-c', 'printf "$0" "$1" "$(cksum < "$1")"',
    '#define TRV_NIFTIBOT_FILE "%s" /* %s */', '@INPUT@'])
traverse_sources += custom_target(input: 'classes.trvc', output: 'classes_file.h', capture: true,
  command: ['sh', '-c', 'printf "$0" "$1" "$(cksum < "$1")"',
    '#define TRV_CLASSES_FILE "%s" /* %s */', '@INPUT@'])
