core_sources += files('evaluate.c', 'fates.c', 'hubs.c', 'reading.c', 'solver.c', 'unrolled.c')
