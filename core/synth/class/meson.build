core_sources += files('candidate.c', 'family.c', 'problem.c', 'request.c', 'strategy-class.c')
