draw_sources += files('picture.c', 'tikz.c', 'untangle.c')
