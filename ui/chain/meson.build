ui_sources += files('canvas.c', 'view.c')
