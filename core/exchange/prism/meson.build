core_sources += files('frame.c', 'import.c', 'overshoot.c', 'parameter.c', 'senses.c', 'translate.c',
                      'write-actions.c', 'write-questions.c', 'write.c')
