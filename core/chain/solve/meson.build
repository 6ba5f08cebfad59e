core_sources += files('evaluate.c', 'fates.c', 'hubs.c', 'one-way.c', 'reading.c', 'route.c', 'solver.c', 'unrolled.c',
                      'vicinity.c')
