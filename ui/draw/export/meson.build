draw_sources += files('catalogue.c', 'picture-file.c')
