core_sources += files('escape.c', 'numbers.c', 'typeset.c')
