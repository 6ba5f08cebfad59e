core_sources += files('blocks.c', 'certify.c', 'check.c', 'choose.c', 'cuts.c', 'endless.c', 'extremes.c',
                      'fit.c', 'game.c', 'iterate.c', 'long.c', 'mix.c', 'pace.c', 'policy.c', 'real.c',
                      'sample.c', 'signs.c', 'simplify.c', 'sketch.c', 'values.c', 'witness.c')
