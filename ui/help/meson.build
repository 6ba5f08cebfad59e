ui_sources += files('manual.c', 'markdown.c', 'shortcuts.c')
