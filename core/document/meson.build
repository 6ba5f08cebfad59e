core_sources += files('calculator.c', 'capacity.c', 'document.c', 'draft.c', 'encoding.c', 'expression.c',
                      'fault.c', 'fields.c', 'file.c', 'folding.c', 'limits.c', 'line.c', 'operand.c',
                      'parse-forms.c', 'parse-question.c', 'parser.c', 'scanner.c')
