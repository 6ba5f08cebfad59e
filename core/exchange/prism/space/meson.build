core_sources += files('choices.c', 'counter.c', 'explore.c', 'horizon.c', 'pieces.c', 'updates.c')
