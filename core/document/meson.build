core_sources += files('calculator.c', 'document.c', 'draft.c', 'encoding.c', 'expression.c', 'fault.c',
                      'fields.c', 'line.c', 'scanner.c')
