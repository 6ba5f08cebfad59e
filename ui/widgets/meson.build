ui_sources += files('dialogs.c', 'host.c', 'rows.c', 'style.c')
