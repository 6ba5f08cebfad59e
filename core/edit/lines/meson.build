core_sources += files('asking.c', 'question.c', 'setting.c')
