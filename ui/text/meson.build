ui_sources += files('completion.c', 'pane.c', 'source.c')
