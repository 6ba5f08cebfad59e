draw_sources += files('reading-order.c', 'shapes.c', 'text.c', 'theme.c', 'viewport.c')
