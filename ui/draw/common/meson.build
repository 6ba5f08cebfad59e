draw_sources += files('census.c', 'ink.c', 'pattern.c', 'reading-order.c', 'shapes.c', 'text.c', 'theme.c',
                      'viewport.c')
