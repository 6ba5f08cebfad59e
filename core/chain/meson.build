core_sources += files('blocks.c', 'compressed.c', 'kernel.c', 'layout.c', 'reduce.c', 'drift.c', 'evaluate.c', 'precision.c', 'process.c', 'remainder.c', 'solver.c',
                      'stretches.c',
                      'sweep.c', 'tail.c', 'tail-guess.c', 'unrolled.c', 'walk.c')
