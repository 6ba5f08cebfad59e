core_sources += files('iterate.c', 'krylov.c', 'reach.c', 'sparse.c')
