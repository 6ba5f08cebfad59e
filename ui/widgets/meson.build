ui_sources += files('dialogs.c', 'document-entry.c', 'host.c', 'picker.c', 'prompt.c', 'rows.c', 'settings.c',
                    'style.c')
