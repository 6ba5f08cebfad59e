core_sources += files('appraisal.c', 'fractions.c', 'prices.c', 'curvature.c', 'drift.c', 'fit.c', 'relaxation.c', 'relaxed-mdp.c', 'safety.c',
                      'windows.c')
