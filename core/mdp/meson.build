core_sources += files('components.c', 'markov.c', 'optimum-precise.c', 'optimum.c', 'quotient.c')
