core_sources += files('event.c', 'polynomial.c', 'question.c', 'reward.c')
