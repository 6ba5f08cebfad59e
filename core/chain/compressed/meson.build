core_sources += files('compressed.c', 'retained.c')
