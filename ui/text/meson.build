ui_sources += files('pane.c', 'source.c')
