core_sources += files('mealy.c')
core_sources += files()
core_sources += files('curve.c', 'inspect.c', 'labels.c', 'sample.c')
