core_sources += files('choices.c', 'compile-actions.c', 'compile-guards.c', 'compile-strategies.c',
                      'compiler.c', 'model.c', 'objective.c', 'partition.c', 'step.c', 'strategy.c', 'tiling.c', 'wording.c')
