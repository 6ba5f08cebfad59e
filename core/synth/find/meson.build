core_sources += files('climb-mixes.c', 'climb.c', 'cut-down.c', 'finder.c', 'record.c', 'simplify.c', 'steering.c',
                      'worker.c')
