core_sources += files('escape.c')
