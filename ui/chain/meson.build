ui_sources += files('canvas.c', 'stepper.c', 'view.c')
