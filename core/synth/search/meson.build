core_sources += files('any.c', 'report.c', 'search.c', 'synth.c')
