core_sources += files('any.c', 'report.c', 'round.c', 'search.c', 'synth.c')
