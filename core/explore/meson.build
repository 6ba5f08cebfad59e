core_sources += files('confidence.c', 'curve.c', 'dice.c', 'distribution.c', 'estimate.c', 'inspect.c',
  'labels.c', 'mealy.c', 'rough.c', 'sample.c', 'simulator.c', 'sweep-values.c', 'sweep.c', 'tariff.c',
  'trace.c', 'why.c')
