draw_sources += files('advice.c', 'nest.c', 'picture.c', 'tikz.c', 'untangle.c')
