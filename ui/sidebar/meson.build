ui_sources += files('sidebar.c')
