draw_sources += files('catalogue.c', 'figure.c', 'picture-file.c', 'trace.c')
