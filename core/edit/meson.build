core_sources += files('adopt.c', 'setting.c')
core_sources += files('question.c')
core_sources += files('store.c')
