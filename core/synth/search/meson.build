core_sources += files('report.c', 'search.c', 'synth.c')
