core_sources += files('reasons.c', 'standing.c')
