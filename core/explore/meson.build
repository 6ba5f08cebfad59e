core_sources += files('mealy.c')
