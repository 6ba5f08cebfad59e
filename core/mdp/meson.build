core_sources += files('markov.c', 'mdp.c', 'optimum-precise.c', 'optimum.c', 'quotient.c')
