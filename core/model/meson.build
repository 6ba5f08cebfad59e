core_sources += files('choices.c', 'compile-actions.c', 'compile-guards.c', 'compile-outcomes.c',
                      'compile-questions.c', 'compile-rewards.c', 'compile-strategies.c', 'compile.c',
                      'compiler.c', 'families.c', 'model.c', 'objective.c', 'partition.c', 'reward-sign.c',
                      'step.c', 'strategy.c', 'tiling.c', 'wording.c')
