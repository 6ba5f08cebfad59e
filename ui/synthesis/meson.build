ui_sources += files('form.c', 'gauge.c', 'panel.c', 'search.c')
