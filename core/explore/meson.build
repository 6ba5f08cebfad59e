core_sources += files('mealy.c')
core_sources += files()
core_sources += files('curve.c', 'inspect.c', 'labels.c', 'sample.c')
core_sources += files('estimate.c', 'simulator.c', 'sweep.c', 'sweep-values.c', 'trace.c')
