core_sources += files('blocks.c', 'drift.c', 'evaluate.c', 'fates.c', 'precision.c', 'remainder.c',
                      'solver.c', 'tail-guess.c', 'tail.c', 'unrolled.c', 'walk.c')
