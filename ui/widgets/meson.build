ui_sources += files('host.c')
