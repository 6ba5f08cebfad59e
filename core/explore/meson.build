core_sources += files('curve.c', 'estimate.c', 'inspect.c', 'labels.c', 'mealy.c', 'sample.c', 'simulator.c',
                      'sweep-values.c', 'sweep.c', 'trace.c')
