ui_sources += files('exchange.c', 'export-dialog.c', 'form.c', 'generate-dialog.c', 'import-dialog.c')
