core_sources += files('control.c', 'decimal.c', 'error.c', 'numbers.c', 'value.c')
