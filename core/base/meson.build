core_sources += files('control.c', 'decimal.c', 'error.c', 'numbers.c', 'parallel.c', 'value.c')
