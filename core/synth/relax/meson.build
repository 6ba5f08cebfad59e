core_sources += files('curvature.c', 'drift.c', 'fit.c', 'relaxation.c', 'relaxed-mdp.c', 'safety.c',
                      'windows.c')
