ui_sources += files('dialogs.c', 'host.c', 'style.c')
