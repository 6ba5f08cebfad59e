core_sources += files('control.c', 'counters.c', 'decimal.c', 'error.c', 'numbers.c', 'parallel.c', 'value.c')
