core_sources += files('blocks.c', 'drift.c', 'evaluate.c', 'fates.c', 'hubs.c', 'precision.c', 'reading.c',
                      'remainder.c', 'solver.c', 'tail-average.c', 'tail-guess.c', 'tail-tallies.c',
                      'tail-terms.c', 'tail.c', 'unrolled.c', 'walk.c')
