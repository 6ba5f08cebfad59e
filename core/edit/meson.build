core_sources += files('adopt.c', 'setting.c')
core_sources += files('action-words.c', 'actions.c', 'clipboard.c', 'drawing.c', 'looks.c', 'references.c')
core_sources += files('question.c')
core_sources += files('store.c')
core_sources += files()
core_sources += files('intervals.c', 'sheet.c', 'sheet-choice.c', 'sheet-fill.c', 'sheet-spelling.c',
                      'sheet-write.c', 'strategies.c')
