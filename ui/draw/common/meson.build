draw_sources += files('ink.c', 'pattern.c', 'reading-order.c', 'shapes.c', 'text.c', 'theme.c', 'viewport.c')
