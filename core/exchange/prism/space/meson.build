core_sources += files('choices.c', 'counter.c', 'explore.c', 'filter.c', 'horizon.c', 'pieces.c', 'space.c',
                      'updates.c')
