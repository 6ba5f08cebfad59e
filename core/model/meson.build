core_sources += files('choices.c', 'compile-actions.c', 'compile-guards.c', 'compile-strategies.c',
                      'compiler.c', 'model.c', 'partition.c', 'strategy.c', 'tiling.c')
