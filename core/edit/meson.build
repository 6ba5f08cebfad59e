core_sources += files('adopt.c', 'setting.c')
core_sources += files('question.c')
core_sources += files('store.c')
core_sources += files()
core_sources += files('intervals.c', 'sheet.c', 'sheet-choice.c', 'sheet-fill.c', 'sheet-spelling.c',
                      'sheet-write.c', 'strategies.c')
