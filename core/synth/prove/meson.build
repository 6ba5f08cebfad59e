core_sources += files('branch.c', 'existence.c', 'frontier.c', 'guide.c', 'guided.c', 'halving.c', 'opening.c', 'prover.c', 'realisability.c', 'split.c',
                      'z3-query.c')
