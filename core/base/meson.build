core_sources += files('arena.c', 'control.c', 'counters.c', 'decimal.c', 'error.c', 'memory.c', 'numbers.c',
                      'parallel.c', 'value.c')
