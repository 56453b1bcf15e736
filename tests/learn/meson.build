check_tests += [
  'learn/extractor',
  'learn/forest',
  'learn/forest_codec',
  'learn/forest_fit',
  'learn/model',
  'learn/model_fit',
]
