check_tests += [
  'learn/classifier',
  'learn/extractor',
  'learn/features_tracks',
  'learn/forest',
  'learn/forest_codec',
  'learn/forest_fit',
  'learn/model',
  'learn/model_fit',
]
