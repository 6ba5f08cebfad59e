core_sources += files('candidate.c', 'family.c', 'problem.c', 'strategy-class.c')
