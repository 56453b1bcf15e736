# Helpers without state, of which each library takes its own hidden copy.
stateless_sources = []

traverse_sources += files('state.c', 'status.c')
