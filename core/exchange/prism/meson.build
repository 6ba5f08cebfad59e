core_sources += files('context.c', 'counter.c', 'evaluate.c', 'explore.c', 'expression.c', 'frame.c',
                      'import.c', 'lexer.c', 'names.c', 'overshoot.c', 'pieces.c', 'program.c', 'syntax.c',
                      'write.c')
