core_sources += files('question.c', 'setting.c')
