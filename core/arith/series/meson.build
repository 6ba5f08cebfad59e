core_sources += files('renewal.c')
