core_sources += files('branch.c', 'existence.c', 'frontier.c', 'prover.c', 'realisability.c', 'split.c',
                      'z3-query.c')
