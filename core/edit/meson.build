core_sources += files('question.c')
core_sources += files('store.c')
