core_sources += files('context.c', 'evaluate.c', 'expression.c', 'inexact.c', 'lexer.c', 'names.c',
                      'operator.c', 'path.c', 'program.c', 'property.c', 'query.c', 'quick.c', 'selection.c',
                      'slice.c', 'spell.c', 'starts.c', 'syntax.c')
