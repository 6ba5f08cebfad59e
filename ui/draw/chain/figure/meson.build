draw_sources += files('nest.c', 'picture.c', 'tikz.c', 'untangle.c')
